"""The two promises: what commit bf5c9e8 answered and stored still holds."""

import json
from dataclasses import astuple

import pytest

from noisy_ea import Setting, exact_drift, exact_runtime, simulate
from noisy_ea.cli import main
from project import DATA

ANSWERS = json.loads((DATA / "format1/answers.json").read_text())
ACCURACY = 1e-9


def test_a_seed_gives_the_same_runs():
    runs = [astuple(simulate(Setting(*case["setting"]), *case["call"])) for case in ANSWERS["runs"]]
    assert runs == [tuple(case["run"]) for case in ANSWERS["runs"]]


@pytest.mark.parametrize("case", ANSWERS["exact"], ids=lambda case: str(case["setting"]))
def test_exact_values_stay(case):
    setting = Setting(*case["setting"])
    runtime = {key: getattr(exact_runtime(setting), key) for key in case["runtime"]}
    assert runtime == pytest.approx(case["runtime"], rel=ACCURACY)
    if "drift" in case:
        assert exact_drift(setting) == pytest.approx(case["drift"], rel=ACCURACY)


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
