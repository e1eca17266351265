"""A small study, from its file to its outputs, by the workflow's own rules."""

import json
from contextlib import chdir
from functools import partial

from noisy_ea.engine.solving import solve_on
from noisy_ea.engine.workers import Workers
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.study.load import load_study
from project import NOISY_EA, shared, warm

TWO = {"few": {"lambda": 2}, "many": {"lambda": 60}}


def written(folder, **keys):
    entry = {"sizes": 12, "runs": 30, "q": 0.5, "selection": "plus", "lambda": 8} | keys
    entry.setdefault("algorithms", {"a": {}})
    (folder / "study.yaml").write_text(json.dumps({"experiments": {"e": entry}}))
    return folder / "study.yaml"


def estimate_cost(study):
    check_cost(study, partial(solve_on, Workers(0), None))


def accept(path):
    """All that comes before any work. Only this may refuse a study."""
    study = load_study(path)
    with chdir(path.parent):
        estimate_cost(study)
    return study


def make(path, *targets):
    """Run the study into its own folder, and return what was printed."""
    return warm(*NOISY_EA, "run", path, "--out", ".", *targets, cwd=path.parent)


def made_once(tmp_path_factory, name, study):
    """A folder with the outputs of this study's text, which all test processes share."""

    def fill(folder):
        (folder / "study.yaml").write_text(study, "utf-8")
        make(folder / "study.yaml")

    return shared(tmp_path_factory, name, fill)


def make_data(path):
    return make(path, "results/runs.csv", "results/exact.csv", "results/summary.csv")


def made_from(folder, experiment):
    (folder / "s.yaml").write_text(f"experiments: {{e: {{runs: 2, {experiment}}}}}", "utf-8")
    return make(folder / "s.yaml")
