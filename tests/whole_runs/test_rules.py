"""The rules tell the truth about what is made from what."""

import json
import re

from noisy_ea.support.locations import ROOT


def test_a_step_reads_and_writes_only_the_files_that_it_is_given(quick_look):
    calls = list(map(json.loads, (quick_look.folder / "audit").read_text().splitlines()))
    assert {"judge", "tabulate", "write_article", "export_traces", "compare_algorithms"} <= {
        name for name, _, used, _ in calls if used
    }
    assert [
        (name, path) for name, given, used, _ in calls for path in used if path not in given
    ] == []
    assert not {"Plan", "Session", "dict"} & {kind for *_, sent in calls for kind in sent}


def test_no_rule_spells_out_a_path_or_any_other_string_in_its_run_block():
    rules = "".join(path.read_text() for path in (ROOT / "workflow/rules").iterdir())
    bodies = re.findall(r"\n    run:\n((?:        .*\n)+)", rules)
    assert len(bodies) == rules.count("    run:")
    assert [body for body in bodies if '"' in body] == []


def test_the_picture_in_the_docs_has_every_rule_of_the_papers_run(quick_look):
    graph = quick_look.run(
        "--rulegraph", "--config", "experiments={traced: {trace: false, y: null, compare: null}}"
    )
    drawn = re.findall(r">(\w+)</text>", (ROOT / "docs/rules.svg").read_text())
    assert sorted(drawn) == sorted(re.findall(r'label = "(\w+)"', graph))
