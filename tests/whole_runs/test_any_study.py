"""Studies drawn from the schema's whole vocabulary, with weight on the corners.

NOISY_EA_EXAMPLES=2000 tries more of them, and NOISY_EA_SEED others.
"""

import json
import os
import re
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, event, example, given, seed, settings
from hypothesis import strategies as st

import drawings
from noisy_ea import InputError
from noisy_ea.analysis.summary import settings_of
from noisy_ea.model.frames import read_csv
from noisy_ea.model.problems import NAMES as PROBLEMS
from noisy_ea.render.figures.runtime import ABOVE_THE_AXIS
from noisy_ea.study.document import schema
from noisy_ea.study.load import load_study
from noisy_ea.study.precedence import SETTING_KEYS
from noisy_ea.study.resolved import as_text
from noisy_ea.support.files import digest
from stages import accept, make

TOP = schema()["properties"]
EXPERIMENT = TOP["experiments"]["additionalProperties"]["properties"]
ALGORITHM = EXPERIMENT["algorithms"]["additionalProperties"]["properties"]


def one_or_more(*values):
    """The first values are the likeliest."""
    one = st.sampled_from(values)
    return one | st.lists(one, min_size=1, max_size=3, unique=True)


def choices(key):
    return one_or_more(*EXPERIMENT[key]["items"]["enum"])


def some_of(strategies, most):
    keys = st.lists(st.sampled_from(sorted(strategies)), max_size=most, unique=True)
    return keys.flatmap(lambda chosen: st.fixed_dictionaries({k: strategies[k] for k in chosen}))


AWKWARD = st.text("ab _$\\%&#^~{}[]|*'\"`,:<λé中😀\x7f", min_size=1, max_size=12)
NAMES = st.sampled_from(["a", "b", "plus", "comma", "(1+λ) EA", "007", "NA", "runs"]) | AWKWARD.map(
    lambda text: "x" + re.sub(r"[\\{}<]", "", text).strip()
)
TEXTS = AWKWARD.map(lambda text: text.replace("\x7f", "")) | st.sampled_from(["", "wide " * 24])
# With n = 2 and many parents, most runs start at the optimum.
SETTING = {
    "sizes": one_or_more(2, 3, 8, 16, 17, 40),
    "selection": choices("selection"),
    "lambda": one_or_more(1, 2, 9, "n", "floor(5 * ln(n)) + mu", 120),
    "q": one_or_more(0, 1, 0.5, 0.9999, 0.99991, "1/n", "1 - 1/n^9", 1e-7, "n"),
    "chi": one_or_more(1, 0.5, 1.0001, 1.0002, "n/2", 1e-9),
    "stop": choices("stop"),
    "noise": choices("noise"),
    "problem": one_or_more(*PROBLEMS, "max(ones, n - ones)", "-ones / 7", "k^ones", "0 * ones"),
    "k": one_or_more(2, 1, "n", "floor(n/2)", 0.5, -3),
    "mutation": choices("mutation"),
    "beta": one_or_more(1.5, 0, 100, 1.0001),
    "p": one_or_more(0.5, 1, 0, "1/n", 1e-9),
    "mu": one_or_more(1, 2, 100, "n"),
    "samples": one_or_more(1, 3),
    "reevaluate": one_or_more(True, False),
    "start_distance": one_or_more(1, 0, "n", "floor(n/2)", "k", 2),
}
OPTIONS = {
    "runs": st.sampled_from([1, 2, 12]),
    "exact_only": st.booleans(),
    "max_evaluations": st.sampled_from([250, 10, 2000, 10**18]),
}
LOOKS = {
    "trace": st.booleans(),
    "x": st.sampled_from(EXPERIMENT["x"]["enum"]),
    "plot": st.sampled_from(EXPERIMENT["plot"]["enum"]),
    "y": st.sampled_from(EXPERIMENT["y"]["enum"][::-1]),
    "normalise": st.sampled_from(["n * lambda", 1, "n^k", "exp(q) / 10^90", "2^1000"]),
    "compare": st.booleans(),
    "error_bars": st.sampled_from(EXPERIMENT["error_bars"]["enum"][::-1]),
    "ylim": st.sampled_from([[0.5, 20], [None, 1e6], [1e-3, None]]),
    "title": TEXTS,
    "xlabel": TEXTS,
    "ylabel": TEXTS,
    "math": st.booleans(),
    "width": st.sampled_from([2, 3.1]),
}
STUDY = OPTIONS | {
    "seed": st.integers(0, 10**6),
    "max_size": st.sampled_from([16, 2]),
    "seeds_per_job": st.sampled_from([1, 5]),
    "max_total_evaluations": st.just(10**5),
    "check_paper": st.just(False),  # The paper's part does not vary, and has tests of its own.
}
OWN = SETTING | {
    "label": st.none() | st.just("same") | AWKWARD.map(lambda t: t.replace("\x7f", ""))
}
# What only the solver can reach, infinite values included.
HUGE = {
    "exact_only": st.just(True),
    "sizes": one_or_more(4096, "2^50", "2^50 + 1", "7^100", "2^1000"),
    "lambda": one_or_more(1, "floor(14 * ln(n))", "2^60", "3^50"),
    "start_distance": st.none() | one_or_more(1, 0, "n", "floor(sqrt(n))"),
}


@st.composite
def experiments(draw):
    entry = {key: draw(SETTING[key]) for key in ("sizes", "selection", "lambda")}
    entry |= {"q": draw(st.sampled_from([0.5, 0, 1]) | SETTING["q"]), "runs": draw(OPTIONS["runs"])}
    entry |= draw(some_of(LOOKS, 3))
    if draw(st.integers(0, 7)) == 7:
        entry |= draw(st.fixed_dictionaries(HUGE)) | {"q": draw(one_or_more(1, 0, "1/n"))}
        return entry | {"algorithms": {draw(NAMES): {}}}
    entry |= {"max_evaluations": draw(st.sampled_from([2000, 250, None]))}
    entry |= {"problem": draw(st.just("onemax") | SETTING["problem"]), "k": 2}
    entry |= draw(some_of(SETTING | OPTIONS, 3))
    names = draw(st.lists(NAMES, min_size=1, max_size=3, unique_by=str.casefold))
    return entry | {"algorithms": {name: draw(some_of(OWN, 2)) for name in names}}


@st.composite
def studies(draw):
    names = draw(st.lists(NAMES, min_size=1, max_size=2, unique_by=str.casefold))
    top = {"max_total_evaluations": 3e7} | draw(some_of(STUDY, 1))
    return top | {"experiments": {name: draw(experiments()) for name in names}}


def single(algorithm=None, **changes):
    entry = {"sizes": 16, "runs": 3, "q": 1, "selection": "plus", "lambda": 20} | changes
    return {"experiments": {"e": entry | {"algorithms": {"a": algorithm or {}}}}}


def test_the_studies_draw_on_every_key_of_the_schema():
    assert {*STUDY, *SETTING_KEYS, "experiments"} == set(TOP)  # test_overrides.py tries the second.
    assert {*SETTING, *OPTIONS, *LOOKS, "algorithms"} == set(EXPERIMENT)
    assert {*OWN, "code"} == set(ALGORITHM)  # test_own_code.py tries the second.


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.slow
def test_a_study_is_refused_before_any_work_or_finishes_with_outputs_that_say_what_it_did():
    outcomes = Counter()
    try_studies(outcomes)
    assert outcomes["finished"] > outcomes["refused"] > 0


@seed(int(os.environ.get("NOISY_EA_SEED", 0)))
@settings(
    max_examples=int(os.environ.get("NOISY_EA_EXAMPLES", 30)),
    database=None,
    deadline=None,
    phases=[Phase.explicit, Phase.generate],  # Shrinking would take an hour.
    suppress_health_check=list(HealthCheck),
)
@example(config=single(exact_only=True))
@example(
    config=single(exact_only=True, sizes=[4096, 8192], selection="comma", algorithm={"lambda": 1})
)
@example(config=single(sizes=[16, 64], max_evaluations=21))
@example(config=single(sizes=2, mu=100, runs=1, trace=True, plot="raw"))
@example(config=single({"lambda": 1}, sizes=8, mu=[1, 100], trace=True, max_evaluations=10**4))
@example(config=single(q=[1.0001, 1.0002]))
@example(config=single(mutation=["standard", "heavy-tailed"], beta=[1.5, 2, 3], trace=True))
@example(config=single(problem="jump", k=3, mutation="one-bit", q=0, y="ecdf", exact_only=True))
@example(
    config=single(problem=["cliff", "0 * ones"], k=3, y="success", max_evaluations=99, trace=True)
)
@example(config=single(sizes="7^100", exact_only=True, x="lambda", algorithm={"lambda": "7^90"}))
@example(config=single(start_distance=[0, 1, "n"], trace=True, error_bars="ci", runs=1, title=""))
@example(config=single(start_distance=0, y="ecdf", q=[0, 1], chi=[1, 2], compare=True))
@example(config=single(sizes="2^1000", exact_only=True, start_distance=[0, 1, "n/4"], q=0))
@example(config=single(mutation=["standard", "heavy-tailed"], beta=[1.5, 2], compare=True))
@given(config=studies())
def try_studies(outcomes, config):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "study.yaml").write_text(text := json.dumps(config))
        try:
            study = accept(folder / "study.yaml")
        except InputError as error:
            assert "study.yaml" in str(error) or " at n = " in str(error)  # noqa: PT017
            assert not (folder / "results").exists()
            event("refused")
            outcomes["refused"] += 1
            return
        event("finished")
        outcomes["finished"] += 1
        assert "Warning" not in make(folder / "study.yaml")

        (folder / "again.yaml").write_text(as_text(study), encoding="utf-8")
        assert load_study(folder / "again.yaml").points == study.points
        check_rows(study, folder / "results")
        for experiment in study.experiments.values():
            curves = experiment.singles if experiment.y == "ecdf" else experiment.curves
            check_figure(folder / "figures" / experiment.name, curves, any(experiment.ylim))
        for experiment in study.traced:
            check_figure(folder / "figures/fixed_target" / experiment.name, experiment.singles)
        for experiment in study.compared:
            check_comparison(folder / f"results/tables/compare/{experiment.name}.md")
        if drawings.HAS_TEX and digest(text)[0] in "01":  # An eighth of them.
            event("typeset")
            files = sorted([*folder.rglob("*.tex"), *folder.rglob("*.pgf")])
            drawings.typeset(files, "pgfplots,booktabs", folder)


def grid(path):
    return [line for line in path.read_text().split("\n") if line.startswith("|")]


def check_rows(study, results):
    for table, points in (
        ("exact", study.points),
        ("tables/runtimes", study.points),
        ("summary", [point for point in study.points if point.runs]),
    ):
        rows = read_csv(results / f"{table}.csv")
        named = zip(rows["experiment"], rows["algorithm"], settings_of(rows), strict=True)
        assert list(named) == [(p.experiment, p.algorithm, p.setting) for p in points]
    assert len(read_csv(results / "runs.csv")) == sum(point.runs for point in study.points)

    header, _, *rows = grid(results / "tables/runtimes.md")
    keys = header.split(" | ").index("λ") + 1
    assert len({tuple(row.split(" | ")[:keys]) for row in rows}) == len(study.points)


def check_comparison(path):
    header, _, *rows = grid(path)
    keys = header.split(" | ").index("n") + 1
    assert len({tuple(row.split(" | ")[:keys]) for row in rows}) == len(rows) > 0


def check_figure(stem, curves, is_cut=False):
    """With `ylim`, or where the legend says so, some marks may lie outside the picture."""
    tikz, svg, pgf = (Path(f"{stem}.{form}").read_text() for form in ("tex", "svg", "pgf"))
    assert set(re.findall(r"\bmark=([^,\]}]+)", tikz)) <= drawings.PGF_MARKS
    marks = drawings.tikz_marks(tikz)
    is_cut = is_cut or ABOVE_THE_AXIS in tikz
    assert is_cut or len(marks) == len(drawings.svg_marks(svg)) == len(drawings.pgf_marks(pgf))
    if not is_cut and "left out" not in tikz.replace("\\\\", " "):
        own = [mark for mark in marks if mark not in ("-", "x")]  # Not caps, nor exact means.
        assert len(own) == sum(len(curve.points) for curve in curves)
    for labels in (drawings.tikz_legend(tikz), *drawings.tikz_ticks(tikz)):
        assert len(set(labels)) == len(labels)
    titles = re.findall(r"\ntitle=(.*)", tikz)
    assert len(set(titles)) == len(titles)
