"""Each behaviour of Snakemake that engine/internals.py relies on.

Its refusals, the rate limit and the terminal are tested with the folder, machines and article.
"""

import ast
import re

import pytest

from noisy_ea.engine.internals import OPTIONAL, REQUIRED, TESTED
from noisy_ea.support.locations import PACKAGE, ROOT
from project import SMALL_STUDY, SNAKEMAKE, Project, outputs, run, warm

PROBE = """\
import sys
from noisy_ea.engine.internals import Internals, quote_python_in_local_jobs
internals = Internals(workflow)
quote_python_in_local_jobs()

def seen(_wildcards):
    names = "is_module is_main_process executes is_dry_run user_forces is_verbose cores".split()
    facts = {name: getattr(internals, name) for name in names}
    facts["config"] = internals.overrides()[0]
    with open("seen", "a") as file:
        print(facts, file=file)
    return []

rule probe:
    input: seen
    output: "out"
    run: open(output[0], "w").close()
"""
USUAL = {
    "is_module": False,
    "is_main_process": True,
    "executes": True,
    "is_dry_run": False,
    "user_forces": False,
    "is_verbose": False,
    "cores": 16,
    "config": {},
}


def probe(folder, *flags):
    warm(*SNAKEMAKE, *flags, cwd=folder)
    return list(map(ast.literal_eval, (folder / "seen").read_text().splitlines()))


@pytest.mark.parametrize(
    ("flags", "unusual"),
    [
        ("--dry-run --forceall --cores 3", {"is_dry_run": True, "user_forces": True, "cores": 3}),
        (
            "--dag --verbose --config a_key=1",
            {"executes": False, "is_verbose": True, "config": {"a_key": 1}, "cores": 1},
        ),
        ("--dry-run --forcerun probe", {"is_dry_run": True, "user_forces": True}),
    ],
)
def test_it_knows_how_the_workflow_was_called(tmp_path, flags, unusual):
    (tmp_path / "Snakefile").write_text(PROBE)
    assert probe(tmp_path, *flags.split())[0] == USUAL | unusual


def test_it_knows_a_module_and_a_jobs_own_process(tmp_path):
    (tmp_path / "probe.smk").write_text(PROBE)
    (tmp_path / "Snakefile").write_text(
        'module m:\n    snakefile: "probe.smk"\nuse rule * from m\n'
    )
    facts = probe(tmp_path, "out")
    assert facts[0] == USUAL | {"is_module": True}
    assert not all(seen["is_main_process"] for seen in facts)


BOOKKEEPING = """\
import os
from noisy_ea.engine.internals import Internals
internals = Internals(workflow)

onstart:
    internals.skip_unread_marks()
    internals.skip_search_for_pipes()
    for job in workflow.dag.jobs:
        job.register()
    print("marks:", len(os.listdir(".snakemake/incomplete")))
    print("pipes:", sum(job.is_pipe_or_service_input("in") for job in workflow.dag.jobs))

rule copy:
    input: "in"
    output: "out"
    shell: "cat in >out"

rule make:
    output: pipe("in") if config else "in"
    shell: "echo >in"
"""


@pytest.mark.parametrize(
    ("flags", "marks", "pipes"),
    [
        ("--ignore-incomplete --drop-metadata", 0, 0),
        ("--ignore-incomplete", 2, 0),
        ("--drop-metadata --config pipe=1", 2, 1),
    ],
)
def test_only_bookkeeping_that_nothing_reads_is_skipped(tmp_path, flags, marks, pipes):
    (tmp_path / "Snakefile").write_text(BOOKKEEPING)
    printed = warm(*SNAKEMAKE, *flags.split(), cwd=tmp_path)
    assert f"marks: {marks}\npipes: {pipes}\n" in printed


@pytest.mark.parametrize("change", ["runs=3", "runs=5"], ids=["no job", "some jobs"])
def test_if_forcing_stopped_working_the_run_would_fail(tmp_path, change):
    project = Project(tmp_path, SMALL_STUDY)
    project.run()
    project.edit(
        "scripts/noisy_ea/engine/internals.py", 'forcefiles").update', 'forcefiles").union'
    )
    assert "would not make it again" in project.run("--config", change, succeeds=False)


def test_rules_that_are_left_out_do_not_get_old_outputs_sealed(used):
    printed = run(
        used, "--allowed-rules", "all", "write_report", "--config", "runs=3", succeeds=False
    )
    assert "the folder is not up to date" in printed


def test_a_private_name_that_is_missing_gets_one_message_with_the_version_that_works(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    project.edit("scripts/noisy_ea/engine/internals.py", "dag.forcefiles", "dag.renamed")
    printed = project.run(succeeds=False)
    assert f"has no dag.renamed, which noisy-ea needs. It works with {TESTED}" in printed
    assert "Traceback" not in printed
    assert f"\nsnakemake=={TESTED} " in (ROOT / "envs/lock.txt").read_text()


WITHOUT_EACH = """\
from operator import attrgetter
from noisy_ea.engine import internals as ours
internals = ours.Internals(workflow)

def use_all_without(missing, limit):
    asked = set()
    def getter(name):
        asked.add(name)
        return attrgetter("no_such_name" if name == missing else name)
    ours.attrgetter = getter
    workflow.scheduling_settings.max_jobs_per_timespan = limit
    internals.allow_repetitive([])
    internals.lift_local_rate_limit()
    internals.skip_unread_marks()
    internals.skip_search_for_pipes()
    ours.quote_python_in_local_jobs()
    internals.starts_local_processes
    internals.is_verbose, internals.is_quiet, internals.asked_for(), internals.waiting_jobs()
    assert internals.waiting_rules() == {"probe": 1}
    return missing in asked

onstart:
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    print("survived:", tuple(name for name in ours.OPTIONAL if use_all_without(name, limit)))

rule probe:
    output: touch("out")
"""


def test_each_optional_name_is_skipped_when_it_is_missing(tmp_path):
    (tmp_path / "Snakefile").write_text(WITHOUT_EACH)
    assert f"survived: {OPTIONAL}" in warm(*SNAKEMAKE, cwd=tmp_path)


def test_without_any_optional_name_a_study_gets_the_same_outputs(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    missing = 'attrgetter("no_such_name" if name in OPTIONAL else name)'
    project.edit("scripts/noisy_ea/engine/internals.py", "attrgetter(name)", missing)
    assert "warning" not in project.run()
    assert outputs(tmp_path) == outputs(small_study / "out")


def test_each_listed_name_is_used_and_is_in_one_group():
    source = (PACKAGE / "engine/internals.py").read_text()
    methods = source[source.index("class Internals") :]
    assert [name for name in (*REQUIRED, *OPTIONAL) if f'"{name}"' not in methods] == []
    assert not set(REQUIRED) & set(OPTIONAL)


def test_snakemakes_log_keeps_the_jobs_that_the_terminal_is_spared(small_study):
    (log,) = (small_study / "out/.snakemake/log").iterdir()
    assert log.read_text().count("rule simulate:") == 16


def test_no_other_file_reaches_into_snakemake():
    uses = re.compile(
        r"\bworkflow\.(?!current_basedir|rst)\w|^\s*(from|import) snakemake\b", re.MULTILINE
    )
    files = [*PACKAGE.rglob("*.py"), *(ROOT / "workflow/rules").iterdir(), ROOT / "Snakefile"]
    assert [path.name for path in files if uses.search(path.read_text())] == ["internals.py"]
