"""An override takes effect everywhere, or is refused. It is never ignored."""

import shlex

import pytest

from noisy_ea import InputError
from noisy_ea.cli import main
from noisy_ea.engine.overrides import read_overrides
from noisy_ea.model.frames import read_csv
from noisy_ea.model.keys import KEYS
from noisy_ea.study.load import load_study
from noisy_ea.study.resolved import as_text
from project import NOISY_EA, PAPER, SMALL_STUDY, run, warm

# For each key of a setting, a value that the paper does not have, and what else that needs.
VALUES = {
    "selection": "comma",
    "n": 32,
    "lambda": 20,
    "chi": 2,
    "q": 0.5,
    "stop": "sampled",
    "noise": "gaussian",
    "problem": "leadingones",
    "mu": 2,
    "reevaluate": False,
    "samples": 3,
    "k": 2,
    "mutation": "one-bit",
    "beta": 2,
    "p": 0.5,
    "start_distance": 4,
}
NEEDS = {"k": "problem=jump", "beta": "mutation=heavy-tailed", "reevaluate": "selection=plus"}


def load(flags, study=PAPER, **options):
    overrides, _ = read_overrides(shlex.split(flags))
    return load_study(study, overrides.config, overrides.files, **options)


@pytest.mark.parametrize("key", KEYS)
def test_each_key_of_a_setting_reaches_every_algorithm_and_is_recorded(key, tmp_path):
    name = "sizes" if key == "n" else key
    study = load(f"--config {name}={VALUES[key]} {NEEDS.get(key, '')}")
    assert {point.setting.all_columns()[key] for point in study.points} == {VALUES[key]}
    assert len(study.experiments) == 2

    (tmp_path / "recorded.yaml").write_text(as_text(study), "utf-8")
    warnings = []
    assert load_study(tmp_path / "recorded.yaml", warn=warnings.append).points == study.points
    assert warnings == []


def test_an_override_that_every_algorithm_sets_again_is_refused_with_a_command_that_works():
    with pytest.raises(InputError, match=r"figure1\.lambda would have no effect") as refusal:
        load("--config 'experiments={figure1: {lambda: [20, floor(9*ln(n))]}}'")
    *_, flag, only, _, _, config, entry = shlex.split(str(refusal.value).split("`")[1])
    assert flag == "--only"
    study = load(shlex.join([config, entry]), only=[only])
    assert {p.setting.lam for p in study.points if p.setting.n == 64} == {20, 37}
    assert list(study.experiments) == ["figure1"]


@pytest.mark.parametrize(
    ("top", "flags", "only"),
    [
        ("runs: 2", "--config 'experiments={small: {runs: 5}}'", []),
        ("q: 2", "--config 'experiments={small: {algorithms: {plus: {q: 1}}}}'", []),
        ("", "--config q=2 'experiments={small: {q: 1}}'", []),
        ("", "--configfile more.yaml", []),
        ("", "--config problem=onemax k=2", []),
        ("", "--config 'experiments={other: {q: 1}}'", ["small"]),
    ],
)
def test_other_overrides_without_effect_are_refused(tmp_path, monkeypatch, top, flags, only):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.yaml").write_text(SMALL_STUDY + top)
    (tmp_path / "more.yaml").write_text("experiments: {small: {selection: comma}}")
    with pytest.raises(InputError, match=r"no effect|leaves it out"):
        load(flags, tmp_path / "s.yaml", only=only)


@pytest.mark.parametrize("flags", ["--config q=2", "--only figure1"])
def test_the_extensions_refuse_a_change_to_the_experiments(tmp_path, flags):
    with pytest.raises(SystemExit, match="no effect"):
        main(["run", "--out", str(tmp_path), "extensions", *flags.split()])


def test_a_files_own_value_that_every_algorithm_sets_again_gets_a_warning(tmp_path):
    (tmp_path / "s.yaml").write_text(SMALL_STUDY + "    lambda: 3\n")
    warnings = []
    load_study(tmp_path / "s.yaml", warn=warnings.append)
    (warning,) = warnings
    assert "line 10: experiments.small.lambda" in warning


def test_a_file_of_changes_that_is_given_as_the_study_names_the_right_flag(tmp_path):
    (tmp_path / "s.yaml").write_text("experiments: {figure2: {q: 0.02}}")
    with pytest.raises(InputError, match="--configfile"):
        load_study(tmp_path / "s.yaml")


def test_one_line_reruns_one_experiment_prints_its_runtimes_and_passes_the_check(tmp_path):
    flags = "--only", "figure1", "--config", "q=0.5", "sizes=64", "runs=2"
    printed = run(tmp_path, *flags, study=PAPER)
    runtimes = read_csv(tmp_path / "out/results/tables/runtimes.csv")
    assert runtimes[["experiment", "q"]].values.tolist() == [["figure1", 0.5]] * 2
    assert all(f"{mean:,.0f}" in printed for mean in runtimes["mean"])
    assert read_csv(tmp_path / "out/results/claims.csv")["claim"].tolist() == ["simulation"]
    assert (tmp_path / "out/figures/figure1.png").exists()
    assert "OK: " in warm(*NOISY_EA, "check", "out", cwd=tmp_path)


def test_a_changed_experiment_beside_the_papers_checks_gets_its_runtimes_and_a_hint(quick_look):
    runtimes = quick_look.table("tables/runtimes")
    changed, papers = (runtimes.query(f"q == {q} and n == 256")["exact_mean"] for q in (0.02, 1))
    assert all(f"{mean:,.0f}" in quick_look.printed for mean in changed)
    assert not any(f"{mean:,.0f}" in quick_look.printed for mean in papers)
    assert "--only" in quick_look.printed
    statements = quick_look.table("claims").set_index("claim")["statement"]
    assert "6 of its 18 points" in statements["figure1"]
    assert "q = 0.01" in statements["one_plus_one_superpolynomial"]
