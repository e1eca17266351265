"""Jobs are threads. Whatever the timing, nothing that they share may change under them."""

import pytest

from project import SMALL_STUDY, Project, call
from watched import changed_values, watch_sharing

pytestmark = pytest.mark.slow


def test_nothing_that_jobs_share_changes_once_the_first_has_begun(quick_look):
    assert changed_values(quick_look.printed) == "[]"


def test_the_watch_notices_a_value_that_fills_itself_in_and_a_cache_of_lists(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    runs = "scripts/noisy_ea/pipeline/runs.py"
    in_a_job = "    vars(point)['late'] = 1\n    _known_runs(point, seed + 1)\n"
    project.edit(runs, "    known, rows =", f"{in_a_job}    known, rows =")
    project.edit(runs, "return frozen(known)", "return known")
    watch_sharing(project)
    printed = project.run("results/runs.csv", by=call)
    assert changed_values(printed) == "['Point', 'noisy_ea.pipeline.runs._known_runs']"
