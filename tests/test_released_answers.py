"""The two promises: what commits bf5c9e8 to 03be8fa answered and stored still holds."""

import json
import shutil
from dataclasses import astuple

import pytest

from noisy_ea import (
    Setting,
    exact_drift,
    exact_runtime,
    exact_success,
    formula_iterations,
    simulate,
)
from noisy_ea.check.cells import differences_in_columns
from noisy_ea.cli import main
from noisy_ea.pipeline import runs, steps
from noisy_ea.support.files import write_file
from project import DATA, copy_of
from stages import accept


def released(name, section):
    files = (DATA / f"format{number}/{name}.json" for number in range(1, 7))
    return [case for file in files for case in json.loads(file.read_text()).get(section, [])]


ANSWERS = {section: released("answers", section) for section in ("runs", "exact", "commands")}
ACCURACY = 1e-9


def test_a_seed_gives_the_same_runs():
    runs = [astuple(simulate(Setting(*case["setting"]), *case["call"])) for case in ANSWERS["runs"]]
    assert runs == [tuple(case["run"]) for case in ANSWERS["runs"]]


@pytest.mark.parametrize("case", ANSWERS["exact"], ids=lambda case: str(case["setting"]))
def test_exact_values_stay(case):
    setting = Setting(*case["setting"])
    runtime = {key: getattr(exact_runtime(setting), key) for key in case["runtime"]}
    for key, value in case["runtime"].items():
        assert runtime[key] == (value if key == "method" else pytest.approx(value, rel=ACCURACY))
    if "drift" in case:
        assert exact_drift(setting) == pytest.approx(case["drift"], rel=ACCURACY)
    if "success" in case:
        budget, chance = case["success"]
        assert exact_success(setting, budget) == pytest.approx(chance, rel=ACCURACY)


@pytest.mark.parametrize("case", released("answers", "attributes"))
def test_a_setting_keeps_its_attributes_and_their_answers(case):
    setting = Setting(*case["setting"])
    assert {name: getattr(setting, name) for name in case["attributes"]} == case["attributes"]
    assert list(setting.columns().items()) == list(case["columns"].items())
    assert case["all_columns"].items() <= setting.all_columns().items()


@pytest.mark.parametrize("case", released("answers", "formula"))
def test_the_formulas_values_stay(case):
    iterations = formula_iterations(Setting(*case["setting"]))
    assert iterations == pytest.approx(case["iterations"], rel=ACCURACY)


@pytest.mark.parametrize("case", ANSWERS["commands"], ids=lambda case: " ".join(case["arguments"]))
def test_the_command_still_prints_all_that_it_printed(case, capsys):
    main(case["arguments"])
    printed = capsys.readouterr().out
    if "--json" in case["arguments"]:
        for key, value in json.loads(case["printed"]).items():
            close = isinstance(value, float | list)
            assert json.loads(printed)[key] == (pytest.approx(value, ACCURACY) if close else value)
    else:
        assert printed.startswith(case["printed"])


def write_data(study):
    """The three tables, by their functions. test_released_folders.py holds the rules to them."""
    files, points = runs.run_files(study), runs.simulated_points(study)
    for path in files:
        runs.simulate_file(points[path.rpartition("/")[0]], study.seed, path)
    for step, *arguments, path in (
        (steps.collect_runs, study, files, "results/runs.csv"),
        (steps.collect_exact, study, "results/solved", "results/exact.csv"),
        (steps.summarise, "results/runs.csv", "results/summary.csv"),
    ):
        write_file(path, step(*arguments, path)[path])


KEYS = [
    pytest.param(version, case, id=case["key"])
    for version in range(1, 7)
    for case in json.loads((DATA / f"format{version}/keys.json").read_text())["studies"]
]


@pytest.mark.parametrize(("version", "case"), KEYS)
def test_each_documented_key_alone_gives_what_it_gave(version, case, tmp_path, monkeypatch):
    (tmp_path / "study.yaml").write_text(json.dumps(case["study"]))
    monkeypatch.chdir(tmp_path)
    write_data(accept(tmp_path / "study.yaml"))
    for name in ("runs", "summary", "exact"):
        (tmp_path / "was.csv").write_text(case[name])
        assert not list(
            differences_in_columns(tmp_path / "was.csv", tmp_path / f"results/{name}.csv", version)
        )


def test_an_old_folder_without_logs_asks_for_its_study(tmp_path):
    old = copy_of("format1", tmp_path)
    shutil.rmtree(old / "out/logs")
    with pytest.raises(SystemExit, match="Name the study with --study"):
        main(["check", str(old / "out")])
