"""Every part of a command takes effect, or gets a line that says why it does not."""

import sys

import pytest
import yaml

from noisy_ea import InputError
from noisy_ea.engine.flags import flags_without_effect, refuse_repeated_overrides
from noisy_ea.engine.terminal.log_filter import NO_METADATA
from noisy_ea.support.locations import ROOT
from project import SMALL_STUDY, call, run, warm

BARE = sys.executable, "-m", "snakemake", "--cores=1", f"--snakefile={ROOT / 'Snakefile'}"


def test_all_overrides_are_applied_in_their_order(used):
    (used / "a.yaml").write_text("max_size: 16\nmax_evaluations: 9000")
    (used / "b.yaml").write_text("max_evaluations: 8000")
    run(
        used,
        *("--config", "seed=6", "experiments={small: {q: 0.25}}", "--configfile", "a.yaml"),
        *("--config", "runs=2", "-C", "seed=7", "experiments={small: {chi: 2}}"),
        *("--configfile", "b.yaml", "--", "results/runs.csv"),
    )
    study = yaml.safe_load((used / "out/results/study.yaml").read_text())
    assert [study[key] for key in ("seed", "runs", "max_size", "max_evaluations")] == [
        7,
        2,
        16,
        8000,
    ]
    assert [study["experiments"]["small"][key] for key in ("q", "chi")] == [0.25, 2]


def test_bare_snakemake_is_refused_where_it_would_drop_an_override(tmp_path):
    flags = "--config", "seed=7", "--config", "runs=2"
    printed = warm(*BARE, *flags, cwd=tmp_path, succeeds=False)
    assert printed.splitlines()[-1].startswith("error: Snakemake would ignore all but the last")
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    "flags",
    ["-Cseed=1 --config=runs=2", "--configfile a --configfiles b", "--configf a --configf b"],
)
def test_each_spelling_of_a_repeated_flag_counts(flags):
    with pytest.raises(InputError, match="Give the flag once"):
        refuse_repeated_overrides(flags.split())
    refuse_repeated_overrides(["--config", "a=1", "--configfile", "b", "--", *flags.split()])


def test_a_pitfall_in_the_study_file_gets_one_warning_with_its_line(tmp_path):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY + "    title: Run #2\n")
    assert run(tmp_path, "--dry-run").count("study.yaml, line 10: YAML takes '#2'") == 1


def test_the_html_report_takes_a_few_lines(used):
    printed = run(used, "--report", "report.html")
    assert NO_METADATA not in printed
    assert len(printed.splitlines()) < 25
    assert (used / "out/report.html").exists()


def test_listing_changes_points_to_a_dry_run(used):
    assert "Use --dry-run" in run(used, "--list-changes", "code")


@pytest.mark.parametrize("flags", ["--containerize", "--sdm conda", "--sdm=conda", "--use-conda"])
def test_flags_for_a_rules_own_environment_are_said_not_to_apply(flags):
    (sentence,) = flags_without_effect(["--cores", "2", *flags.split()])
    assert "no rule has an environment of its own" in sentence


@pytest.mark.parametrize("profile", [[], ["--workflow-profile", "none"]], ids=str)
def test_without_our_profile_a_run_warns_of_its_processes(tmp_path, profile):
    (tmp_path / "config.yaml").write_text(SMALL_STUDY)
    printed = warm(*BARE, "--dry-run", *profile, cwd=tmp_path)
    assert ("each job now starts a process" in printed) == bool(profile)


def test_a_snakemake_without_our_libraries_says_how_to_get_them(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['typst'] = None")
    printed = call(*BARE, cwd=tmp_path, succeeds=False, PYTHONPATH=str(tmp_path))
    (line,) = (line for line in printed.splitlines() if "profile" not in line)
    assert all(word in line for word in ("lacks typst", "`make`", "envs/environment.yaml"))
