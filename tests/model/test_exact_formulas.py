"""A problem that is a formula is meant exactly."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from scipy import stats

from noisy_ea import InputError, Setting, exact_runtime, simulate
from noisy_ea.model.scores import floats_suffice
from noisy_ea.pipeline.solved import open_solved, solved_file
from noisy_ea.simulation.readable import evolution
from noisy_ea.simulation.readable.problem import exceeds, problem_of
from noisy_ea.simulation.streams import random_start
from noisy_ea.simulation.versions import ALGORITHM, stream_version
from project import DATA
from stages import accept


@pytest.mark.parametrize(
    ("problem", "twin", "n", "k"),
    [
        ("max(0.1*ones - 0.7, 0)", "max(ones - 7, 0)", 8, None),
        ("1 - exp(-ones)", "onemax", 40, None),
        ("2^70 + ones", "onemax", 10, None),
        ("1e-400 * ones", "onemax", 10, None),
        ("(1.00000000000000000001 - 1) * ones", "onemax", 10, None),
        ("max(ones / 3 - k, 0)", "max(ones - 1, 0)", 10, 1 / 3),
        ("floor(ln(ones + 1) / ln(2))", "floor(log2(ones + 1.5))", 16, None),
        ("floor(ones^(1/3))", "min(ones, 1) + floor(ones / 8)", 9, None),
        ("ln(ones + 1) + ln(n - ones + 1)", "min(ones, n - ones)", 11, None),
    ],
)
def test_formulas_of_one_order_have_one_runtime(problem, twin, n, k):
    ours, theirs = (Setting("plus", n, 1, problem=p, k=k) for p in (problem, twin))
    assert list(ours.ranks()) == list(theirs.ranks())
    assert exact_runtime(ours).mean_iterations == pytest.approx(
        exact_runtime(theirs).mean_iterations, rel=1e-9
    )


def runs_on_the_stream_of(base, setting):
    """A stream hashes the formula's text. With one stream, equal laws must give equal runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(evolution, "random_start", lambda _, *run: random_start(base, *run))
        return [simulate(setting, 0, run, 3000) for run in range(5)]


NUMBERS = st.builds("{}e{}".format, st.integers(1, 999), st.integers(-40, 40)) | st.builds(
    "({}/{})".format, st.integers(1, 99), st.integers(1, 99)
)


@seed(0)
@settings(max_examples=150, database=None, deadline=None)
@given(
    x=st.sampled_from(
        ["ones", "max(ones - 3, 0)", "abs(ones - 4)", "ones^2", "-1 / (ones + 1)", "ln(ones + 1)"]
    ),
    a=NUMBERS,
    b=NUMBERS,
    sign=st.sampled_from("+-"),
    samples=st.integers(1, 3),
    noise=st.sampled_from(["bitwise", "one-bit"]),
)
def test_a_positive_scale_and_a_shift_change_no_exact_value_and_no_run(
    x, a, b, sign, samples, noise
):
    base = Setting("plus", 10, 2, q=0.9, noise=noise, problem=x, samples=samples)
    scaled = replace(base, problem=f"{a} * ({x}) {sign} {b}")
    assert runs_on_the_stream_of(base, scaled) == runs_on_the_stream_of(base, base)
    assert exact_runtime(replace(scaled, samples=1)) == exact_runtime(replace(base, samples=1))


@pytest.mark.parametrize("scale", ["1e-30", "2^100"])
@pytest.mark.parametrize("p", [1, 0.5])
def test_under_gaussian_noise_the_deviation_scales_too(scale, p):
    base = Setting("plus", 10, 2, q=1, p=p, noise="gaussian", problem="ones", samples=2)
    q = {"1e-30": 1e-30, "2^100": 2.0**100}[scale]
    scaled = replace(base, q=q, problem=f"{scale} * ones + 1e60")
    assert runs_on_the_stream_of(base, scaled) == runs_on_the_stream_of(base, base)


def test_sums_of_fractions_tie_as_those_of_whole_numbers_do():
    onemax = Setting("plus", 14, 1, q=1, noise="one-bit", samples=2)
    whole, fractions = (
        [simulate(setting, 0, run).evaluations for run in range(500)]
        for setting in (onemax, replace(onemax, problem="ones/n"))
    )
    assert stats.mannwhitneyu(whole, fractions).pvalue > 0.01


@pytest.mark.parametrize(
    ("problem", "value"),
    [("2^(5 * ones)", lambda u: 32**u), ("1 / (ones + 1)", lambda u: Fraction(1, u + 1))],
)
def test_sums_beyond_a_floats_digits_are_ranked_as_fractions_are(problem, value):
    table = problem_of(Setting("plus", 60, 1, q=1, problem=problem, samples=3))
    assert table.fitness.shape[1] > 2
    for first, second in np.random.default_rng(0).integers(0, 61, (3000, 2, 3)).tolist():
        second[0] = first[0] = max(first + second)
        sums = (table.fitness[counts].sum(axis=0) for counts in (first, second))
        assert exceeds.py_func(table, *sums) == (sum(map(value, first)) > sum(map(value, second)))


@pytest.mark.parametrize(
    ("keys", "reused"),
    [
        ({"problem": "ones / 3"}, True),
        ({"problem": "sqrt(ones)"}, True),
        ({"problem": "ones / 4", "samples": 2}, True),
        ({"problem": "ones / 3", "samples": 2, "q": 0}, True),
        ({"problem": "ones / 3", "samples": 2, "noise": "gaussian"}, True),
        ({"problem": "ones / 3", "samples": 2}, False),
        ({"problem": "max(0.1*ones - 0.7, 0)"}, False),
        ({"problem": "2^50 + ones", "noise": "gaussian"}, False),
    ],
    ids=str,
)
def test_released_runs_count_unless_their_table_was_wrong(keys, reused):
    setting = replace(Setting("plus", 14, 1, q=1), **keys)
    assert (stream_version(setting) == ALGORITHM) == floats_suffice(setting) == reused


def test_no_released_exact_value_is_reused_since_the_solver_has_changed(tmp_path, monkeypatch):
    shutil.copytree(DATA / "format3/folder/results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("noisy_ea.exact.solver.exact_runtime", None)
    with pytest.raises(TypeError, match="not callable"):
        open_solved(solved_file()).runtime(Setting("plus", 8, 3, q=0.5, problem="sqrt(ones)"))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"problem": "2^70 + ones", "trace": True}, "ones = 0 and ones = 1, that a trace cannot"),
        ({"problem": "exp(-ones^4)", "samples": 2}, "ones = 11 and ones = 12, that are too close"),
    ],
)
def test_what_cannot_be_done_exactly_is_refused_with_the_two_values(tmp_path, keys, message):
    entry = {"sizes": 12, "q": 0.1, "selection": "plus", "algorithms": {"a": {"lambda": 9}}}
    study = {"max_evaluations": 999, "experiments": {"e": entry | keys}}
    (tmp_path / "study.yaml").write_text(json.dumps(study))
    with pytest.raises(InputError, match=message):
        accept(tmp_path / "study.yaml")
