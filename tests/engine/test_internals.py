"""Each behaviour of Snakemake that engine/internals.py relies on.

Its refusals, the rate limit and the terminal are tested with the folder, machines and article.
"""

import ast
import re

import pytest

from noisy_ea.engine.internals import TESTED
from noisy_ea.support.locations import PACKAGE, ROOT
from project import SMALL_STUDY, SNAKEMAKE, Project, run, warm

PROBE = """\
import sys
from noisy_ea.engine.internals import Internals, quote_python_in_local_jobs
internals = Internals(workflow)
quote_python_in_local_jobs()

def seen(_wildcards):
    names = "is_module is_main_process executes is_dry_run user_forces is_verbose core_limits"
    facts = {name: getattr(internals, name) for name in names.split()}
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
    "core_limits": [16],
    "config": {},
}


def probe(folder, *flags):
    warm(*SNAKEMAKE, *flags, cwd=folder)
    return list(map(ast.literal_eval, (folder / "seen").read_text().splitlines()))


@pytest.mark.parametrize(
    ("flags", "unusual"),
    [
        (
            "--dry-run --forceall --cores 3",
            {"is_dry_run": True, "user_forces": True, "core_limits": [3]},
        ),
        (
            "--dag --verbose --config a_key=1",
            {"executes": False, "is_verbose": True, "config": {"a_key": 1}, "core_limits": [1]},
        ),
        ("--dry-run --forcerun probe", {"is_dry_run": True, "user_forces": True}),
    ],
)
def test_it_knows_how_the_workflow_was_called(tmp_path, flags, unusual):
    (tmp_path / "Snakefile").write_text(PROBE)
    assert probe(tmp_path, *flags.split())[0] == USUAL | unusual


@pytest.mark.slow
def test_it_knows_a_module_and_a_jobs_own_process(tmp_path):
    (tmp_path / "probe.smk").write_text(PROBE)
    (tmp_path / "Snakefile").write_text(
        'module m:\n    snakefile: "probe.smk"\nuse rule * from m\n'
    )
    facts = probe(tmp_path, "out")
    assert facts[0] == USUAL | {"is_module": True}
    assert not all(seen["is_main_process"] for seen in facts)


@pytest.mark.parametrize("change", ["runs=3", "runs=5"])
@pytest.mark.slow
def test_if_the_newer_input_stopped_working_the_run_would_fail(tmp_path, change):
    project = Project(tmp_path, SMALL_STUDY)
    project.run()
    project.edit("workflow/rules/session.smk", "if_out_of_date,", "[],")
    assert "not up to date" in project.run("--config", change, succeeds=False)


def test_rules_that_are_left_out_do_not_get_old_outputs_sealed(used):
    printed = run(
        used, "--allowed-rules", "all", "write_report", "--config", "runs=3", succeeds=False
    )
    assert "the folder is not up to date" in printed


def test_only_the_tested_version_is_allowed_and_another_gets_a_warning(tmp_path):
    for name in ("envs/lock.txt", "pyproject.toml"):
        assert re.search(rf"snakemake=={TESTED}\b", (ROOT / name).read_text())
    project = Project(tmp_path, SMALL_STUDY)
    project.edit("scripts/noisy_ea/engine/internals.py", TESTED, "0.1")
    assert re.search(rf"warning: .*0\.1.*{TESTED}", project.run("--list-rules"))


UNTOUCHED = """
onstart:
    SESSION.start()
    holders = [workflow, workflow.dag, workflow.persistence, *workflow.dag.jobs]
    replaced = [
        name
        for holder in holders
        for name in getattr(holder, "__dict__", ())
        if callable(getattr(type(holder), name, None)) and "lock" not in name  # That is --nolock.
    ]
    print("replaced:", replaced, "forced:", list(workflow.dag.forcefiles))
"""


def test_no_method_of_snakemakes_planner_is_replaced_and_no_file_is_forced(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    with (tmp_path / "Snakefile").open("a") as snakefile:
        snakefile.write(UNTOUCHED)
    assert "replaced: [] forced: []" in project.run("results/exact.csv")


def test_snakemakes_log_keeps_the_jobs_that_the_terminal_is_spared(small_study):
    (log,) = (small_study / "out/.snakemake/log").iterdir()
    assert log.read_text().count("rule simulate:") == 16


def test_no_other_file_reaches_into_snakemake():
    uses = re.compile(
        r"\bworkflow\.(?!current_basedir|rst)\w|^\s*(from|import) snakemake\b", re.MULTILINE
    )
    files = [*PACKAGE.rglob("*.py"), *(ROOT / "workflow/rules").iterdir(), ROOT / "Snakefile"]
    assert [path.name for path in files if uses.search(path.read_text())] == ["internals.py"]
