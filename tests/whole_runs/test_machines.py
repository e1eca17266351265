"""The workflow in another person's environment, and inside another person's workflow."""

import json
import os
import sys
from pathlib import Path
from unittest import mock

import pytest

from noisy_ea import InputError, Results, Setting, simulate
from noisy_ea.engine.configuration import SNAPSHOT_VARIABLE, hand_down
from noisy_ea.engine.internals import Internals
from noisy_ea.study.load import load_study
from noisy_ea.support.files import append_line, write_file
from noisy_ea.support.locations import ROOT
from project import NOISY_EA, PAPER, SMALL_STUDY, SNAKEMAKE, Project, call, outputs, run, warm

pytestmark = pytest.mark.slow

IMPORTER = """\
module noisy:
    snakefile: {snakefile!r}
    config: {config!r}
    {more}

use rule * from noisy as noisy_*
"""
TINY = {"sizes": [8], "runs": 1, "q": 1e-2, "algorithms": {"a": {"selection": "plus", "lambda": 3}}}


def test_a_notebooks_backend_no_home_a_cluster_profile_and_utf_16(tmp_path, small_study):
    (tmp_path / "profile").mkdir()
    (tmp_path / "profile/config.yaml").write_text("executor: slurm\njobs: 5\n")
    (tmp_path / "study.yaml").write_text(SMALL_STUDY.replace("seed: 3", "seed: 4"))
    (tmp_path / "more.yaml").write_text("seed: 3", encoding="utf-16")
    run(
        tmp_path,
        *("--configfile", "more.yaml"),
        MPLBACKEND="module://matplotlib_inline.backend_inline",
        SNAKEMAKE_PROFILE=str(tmp_path / "profile"),
        HOME="/dev/null",  # Not even root can make a folder there.
        XDG_CACHE_HOME="",
        TMPDIR=str(tmp_path),
    )
    assert outputs(tmp_path / "out") == outputs(small_study / "out")


def test_the_solver_runs_where_no_cache_can_be_written(tmp_path):
    Project(tmp_path, SMALL_STUDY)
    for folder in (tmp_path / "scripts").rglob("__pycache__"):
        folder.rename(folder.with_name("gone"))
        folder.touch()
    code = "from noisy_ea.exact.banded.elimination import _eliminate as f; "
    code += "print(type(f._cache).__name__)"
    hostile = {"HOME": "/dev/null", "XDG_CACHE_HOME": "/dev/null", "NUMBA_CACHE_DIR": ""}
    hostile["PYTHONPATH"] = str(tmp_path / "scripts")
    assert call(sys.executable, "-c", code, cwd=tmp_path, **hostile).strip() == "NullCache"
    assert call(*NOISY_EA, "--version", cwd=tmp_path, **hostile)[0].isdigit()


def test_the_log_has_the_imported_version_and_survives_broken_metadata(tmp_path):
    for name, metadata in (("scipy-0.1", "Name: scipy\nVersion: 0.1\n"), ("broken-1", "")):
        (tmp_path / f"{name}.dist-info").mkdir()
        (tmp_path / f"{name}.dist-info/METADATA").write_text(metadata)
    code = (
        "import json, scipy; from noisy_ea.engine.provenance import versions; "
        "print(json.dumps([versions()['scipy'], scipy.__version__]))"
    )
    recorded, imported = json.loads(call(sys.executable, "-W", "ignore", "-c", code, cwd=tmp_path))
    assert recorded == imported != "0.1"


def importer(folder, more="", **keys):
    config = {"seed": 1, "experiments": {"tiny": TINY}} | keys
    snakefile = IMPORTER.format(snakefile=str(ROOT / "Snakefile"), config=config, more=more)
    (folder / "Snakefile").write_text(snakefile)


def test_as_a_module_each_jobs_process_gets_the_study_that_the_run_began_with(tmp_path):
    """Python's path has a space too, which Snakemake does not quote."""
    (tmp_path / "a space").symlink_to(sys.prefix)
    python = tmp_path / "a space" / Path(sys.executable).relative_to(sys.prefix)
    config = {"seed": 1, "experiments": {"tiny": TINY}}
    (tmp_path / "mine.json").write_text(json.dumps(config))
    (tmp_path / "edited.json").write_text(json.dumps(config | {"seed": 5}))
    module = IMPORTER.replace("{config!r}", "config").format(
        snakefile=str(ROOT / "Snakefile"), more=""
    )
    edit = 'onstart:\n    shell("cp edited.json mine.json")\n'
    (tmp_path / "Snakefile").write_text(f'configfile: "mine.json"\n{module}\n{edit}')
    call(python, *SNAKEMAKE[1:], "results/runs.csv", cwd=tmp_path)
    assert json.loads((tmp_path / "mine.json").read_text())["seed"] == 5
    assert "\nseed: 1\n" in (tmp_path / "results/study.yaml").read_text()
    iterations = simulate(Setting("plus", 8, 3, q=1e-2), seed=1).iterations
    first_run = (tmp_path / "results/runs.csv").read_text().splitlines()[1]
    assert first_run.startswith(f"tiny,a,8,0,3,{iterations},")


def test_the_study_that_is_handed_to_a_jobs_process_is_the_same_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(SNAPSHOT_VARIABLE, "")
    odd = TINY | {"sizes": ["2^1000"], "exact_only": True, "ylim": [None, 3], "title": "null"}
    config = {"seed": "10^30", "seeds_per_job": 7, "experiments": {"größe": odd}}
    (tmp_path / "s.yaml").write_text(json.dumps(config))
    for study in (load_study(tmp_path / "s.yaml"), load_study(PAPER, {"max_size": 64})):
        hand_down(study)
        assert load_study(Path(os.environ[SNAPSHOT_VARIABLE])) == study


def test_a_cluster_run_from_a_path_with_a_space_is_refused_with_that_reason(monkeypatch):
    workflow = mock.Mock(local_exec=False)
    monkeypatch.setattr(sys, "executable", "/my files/bin/python")
    with pytest.raises(InputError, match="does not quote the path of Python"):
        Internals(workflow).refuse_unquoted_python()
    monkeypatch.setattr(sys, "executable", "/größe/bin/python")
    Internals(workflow).refuse_unquoted_python()


def test_a_folder_that_refuses_dates_is_refused_in_one_line_before_any_job(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    refusal = "def refuse(*_, **__):\n    raise PermissionError(1, 'Operation not permitted')\n"
    project.edit(
        "Snakefile", "\n\nrule all:", f"\n\nimport os\n{refusal}os.utime = refuse\nrule all:"
    )
    printed = project.run(succeeds=False)
    assert "does not allow setting a file's date" in printed.splitlines()[-1]
    assert "Traceback" not in printed
    assert not (tmp_path / "results").exists()


def test_a_disabled_compiler_gets_one_line_that_names_the_variable(tmp_path, monkeypatch):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    flags = "--selection=plus", "--n=8", "--lambda=2", "--q=0"
    exact = call(*NOISY_EA, "exact", *flags, cwd=tmp_path, succeeds=False, NUMBA_DISABLE_JIT="1")
    assert exact.startswith("error: NUMBA_DISABLE_JIT is set")
    run(tmp_path, "--list-rules")  # The server of the forks must start without the variable.
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    assert run(tmp_path, succeeds=False).endswith(exact)


def test_as_a_module_a_retry_meets_the_guards_again(tmp_path):
    importer(tmp_path, max_total_evaluations=1)
    write_file(tmp_path / "results/summary.csv", "mine")
    printed = warm(*SNAKEMAKE, "--retries=1", "--force-use-threads", cwd=tmp_path, succeeds=False)
    assert printed.count("too costly") >= 2
    assert (tmp_path / "results/summary.csv").read_text() == "mine"


def test_as_a_module_it_refuses_a_prefix_in_one_line(tmp_path):
    importer(tmp_path, 'prefix: "elsewhere"')
    (line,) = warm(*SNAKEMAKE, cwd=tmp_path, succeeds=False).splitlines()
    assert "cannot take prefix" in line


def test_nothing_is_imported_from_the_current_directory(tmp_path, small_study):
    project = Project(tmp_path, SMALL_STUDY)
    for name in ("random", "statistics", "pandas"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('imported')")
    run(tmp_path, study="config.yaml")
    project.run(PYTHONSAFEPATH="1")  # As the Makefile has it.
    assert outputs(tmp_path) == outputs(tmp_path / "out") == outputs(small_study / "out")


def test_a_user_without_a_name_or_a_home_can_run(used):
    (used / "sitecustomize.py").write_text("import pwd\npwd.getpwuid = {}.__getitem__\n")
    names = ("HOME", "USER", "LOGNAME", "LNAME", "USERNAME", "XDG_CACHE_HOME")
    unset = [word for name in names for word in ("-u", name)]
    command = *NOISY_EA, "run", "study.yaml", "--out", "out", "--config", "runs=5"
    call("env", *unset, *command, cwd=used, PYTHONPATH=str(used), TMPDIR=str(used))
    assert not (used / "~").exists()


def test_a_sites_limit_on_submissions_holds(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    write_file(tmp_path / "site/config.yaml", "max-jobs-per-timespan: 7/1s")
    shown = "    print('limit', vars(workflow.scheduling_settings.max_jobs_per_timespan or logger))"
    project.edit("workflow/rules/session.smk", "onstart:", f"onstart:\n{shown}")
    assert "'max_jobs': 7" in project.run("results/exact.csv", "--profile", "site")
    assert "max_jobs" not in project.run("results/exact.csv")


def test_a_tilde_is_the_home_folder_and_any_name_will_do(tmp_path, monkeypatch):
    name = "n" + "1" + "0" * 20
    (tmp_path / "study.yaml").write_text(json.dumps({"experiments": {name: TINY}}))
    monkeypatch.setenv("HOME", str(tmp_path))
    (elsewhere := tmp_path / "elsewhere").mkdir()
    warm(*NOISY_EA, "run", "~/study.yaml", "--out=~/x", cwd=elsewhere)
    assert Results("~/x").figure(name) == tmp_path / f"x/figures/{name}.png"
    assert list(elsewhere.iterdir()) == []


@pytest.mark.parametrize("changed", ["Snakefile", "scipy", "matplotlib"])
def test_another_snakefile_or_library_makes_the_outputs_again_and_keeps_the_runs(tmp_path, changed):
    project = Project(tmp_path, json.dumps({"experiments": {"e": TINY}}))
    project.run()
    report = tmp_path / "results/REPORT.md"
    written, stored_runs = report.stat().st_mtime_ns, project.job_files()
    if changed == "Snakefile":
        append_line(tmp_path / "Snakefile", "# An edit.")
    else:
        (metadata := tmp_path / f"scripts/{changed}-99.dist-info").mkdir()
        (metadata / "METADATA").write_text(f"Name: {changed}\nVersion: 99\n")
    project.run()
    assert report.stat().st_mtime_ns != written
    assert project.job_files() == stored_runs


def test_ci_names_a_mismatch_in_the_summary_and_refuses_an_unknown_stage(tmp_path):
    for tool, body in (("dpkg", "true"), ("make", "echo FAIL: results/runs.csv $1; false")):
        (tmp_path / tool).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / tool).chmod(0o755)
    summary = tmp_path / "summary"
    variables = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "GITHUB_STEP_SUMMARY": str(summary)}
    call(ROOT / ".ci/run", "paper", cwd=tmp_path, succeeds=False, **variables)
    assert "FAIL: results/runs.csv check-paper" in summary.read_text()
    printed = call(ROOT / ".ci/run", "papers", cwd=tmp_path, succeeds=False, **variables)
    assert "lint test slow install paper extensions" in printed


def test_a_sites_local_cores_limit_the_workers(tmp_path):
    project = Project(tmp_path, SMALL_STUDY)
    write_file(tmp_path / "site/config.yaml", "local-cores: 1")
    append_line(tmp_path / "Snakefile", 'print("workers:", SESSION._workers.count)\n')
    assert "workers: 1\n" in project.run("--list-rules", "--profile", "site")
