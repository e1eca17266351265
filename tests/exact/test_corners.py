"""The solvers against each other over all that we accept, and values known in closed form.

NOISY_EA_EXAMPLES=2000 tries more settings, as `make soak` does, and NOISY_EA_SEED others.
"""

import json
import math
import os
import shlex
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from never_subtracts import stored_value_mean
from noisy_ea import InputError, Setting, exact_runtime
from noisy_ea.cli import main
from noisy_ea.exact.banded import each_start, one_start, widening, window
from noisy_ea.exact.dense.hitting_time import dense_moments
from noisy_ea.exact.integral.joining import NINE_DIGITS, joined_moments
from noisy_ea.exact.limits import check_solvable
from noisy_ea.exact.runtime import AccuracyError
from noisy_ea.exact.stored_value.ascent import Window, ascend
from noisy_ea.model.keys import MAX_LAMBDA

EXAMPLES = int(os.environ.get("NOISY_EA_EXAMPLES", 120))
BOTH, STOPS = st.sampled_from(["plus", "comma"]), st.sampled_from(["accepted", "sampled"])


def examples(count):
    def decorate(function):
        options = {"database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
        chosen = settings(max_examples=count, phases=[Phase.generate], **options)(function)
        return seed(int(os.environ.get("NOISY_EA_SEED", 0)))(chosen)

    return decorate


def rates(n):
    """Near 0, 1, n/2 and n, and anywhere between."""
    near = st.sampled_from([1e-30, 1e-9, 0.01, 1, n / 2 - 1e-6, n / 2, n - 0.5, n - 1e-9])
    return near | st.floats(1e-3, min(n - 1e-3, 4)) | st.floats(1e-3, n - 1e-3)


@st.composite
def small_settings(draw):
    n = draw(st.sampled_from([2, 3, 150, 300]) | st.integers(2, 100))
    lam = draw(st.integers(1, 40) | st.sampled_from([1, 10**3, 10**9, 2**100, MAX_LAMBDA]))
    noise = draw(st.sampled_from(["bitwise", "bitwise", "one-bit"]))
    most = n if noise == "bitwise" else 1
    q = draw(st.sampled_from([0, most]) | rates(most))
    start = draw(st.none() | st.sampled_from([1, n]) | st.integers(1, n))
    return Setting(draw(BOTH), n, lam, draw(rates(n)), q, draw(STOPS), noise, start_distance=start)


@st.composite
def large_settings(draw, sizes):
    n, chi, q = draw(sizes), draw(st.floats(0.1, 3)), draw(st.just(0) | st.floats(0, 2))
    threshold = -math.log(n) / math.log1p(-math.exp(-chi - q))
    lam = math.ceil(threshold * draw(st.floats(0.5, 3) | st.sampled_from([100, 1e6])))
    start = draw(st.none() | st.integers(1, n))
    return Setting(draw(BOTH), n, lam, chi, q, draw(STOPS), start_distance=start)


def assert_same(found, expected):
    assert found[0] == pytest.approx(expected[0], rel=1e-8)
    slack = 1e-12 * expected[0] if math.isfinite(expected[0]) else 0
    assert found[1] == pytest.approx(expected[1], rel=1e-7, abs=slack)


def test_the_banded_and_the_dense_chain_agree_over_the_whole_range():
    outcomes = Counter()

    @examples(EXAMPLES)
    @given(small_settings())
    def compare(setting):
        try:
            check_solvable(setting)
            banded, dense = widening.whole_chain(setting), dense_moments(setting)
        except (InputError, AccuracyError):
            outcomes["refused"] += 1
            return
        assert_same(banded, dense)
        assert banded[0] > 0
        outcomes["finite" if math.isfinite(banded[0]) else "infinite"] += 1

    compare()
    assert outcomes["refused"] < 0.2 * outcomes.total()
    assert outcomes["finite"] > 0.5 * outcomes.total()


@st.composite
def settings_without_reevaluation(draw, sizes):
    def extreme_rates(most):
        return rates(most) | st.sampled_from([5e-324, 0.8 * most, math.nextafter(most, 0)])

    n, noise = draw(sizes), draw(st.sampled_from(["bitwise", "bitwise", "one-bit"]))
    lam = draw(st.integers(1, 40) | st.sampled_from([1, 10**3, 10**9, MAX_LAMBDA]))
    chi, q = draw(extreme_rates(n)), draw(extreme_rates(n if noise == "bitwise" else 1))
    start = draw(st.none() | st.sampled_from([1, n]) | st.integers(1, n))
    return Setting(
        "plus", n, lam, chi, q, draw(STOPS), noise, reevaluate=False, start_distance=start
    )


def mean_over_all_states(setting):
    with np.errstate(all="ignore"):
        return ascend(setting, Window(setting.n, setting.n, setting.n), with_square=False).mean


@pytest.mark.parametrize(
    ("sizes", "count", "reference"),
    [
        (st.integers(2, 20), EXAMPLES, stored_value_mean),
        pytest.param(
            st.integers(101, 120), EXAMPLES // 4, mean_over_all_states, marks=pytest.mark.slow
        ),
    ],
    ids=["against 120 digits", "a window against all states"],
)
def test_without_reevaluation_a_mean_is_right_or_refused(sizes, count, reference):
    errors = []

    @examples(count)
    @given(settings_without_reevaluation(sizes))
    def compare(setting):
        with suppress(InputError):
            errors.append(abs(exact_runtime(setting).mean_iterations / reference(setting) - 1))
            assert errors[-1] < 1e-9

    compare()
    assert len(errors) > count / 3


@pytest.mark.parametrize(
    ("n", "q", "mean"), [(60, 59, 5.67942842461e195), (80, 72, 4.88272990008e156)]
)
def test_without_reevaluation_noise_that_flips_most_bits_gives_the_known_means(n, q, mean):
    setting = Setting("plus", n, 1, q=q, reevaluate=False)
    assert exact_runtime(setting).mean_iterations == pytest.approx(mean, rel=1e-10)


@pytest.mark.parametrize("n", [60, 500])
def test_without_reevaluation_the_faintest_noise_is_like_none(n):
    faint, none = (exact_runtime(Setting("plus", n, 1, q=q, reevaluate=False)) for q in (5e-324, 0))
    assert faint.mean_iterations == pytest.approx(none.mean_iterations, rel=1e-9)


def test_the_integral_and_the_whole_chain_agree():
    outcomes = Counter()

    @examples(EXAMPLES // 20)
    @given(large_settings(st.integers(2**16, 2**17)))
    def compare(setting):
        if joined := joined_moments(setting, NINE_DIGITS):
            assert_same(joined, widening.whole_chain(setting))
            outcomes["compared"] += 1

    compare()
    assert outcomes["compared"]


def test_interpolated_laws_give_the_values_of_those_worked_out_at_each_distance(monkeypatch):
    stretches, find = [], window.stretch_of

    def solved(setting, stretch_of):
        monkeypatch.setattr(window, "stretch_of", stretch_of)
        for cache in (one_start._common_part, each_start._times_by_start):
            cache.cache_clear()
        return widening.whole_chain(setting)

    def noted(*arguments):
        stretches.append(find(*arguments))
        return stretches[-1]

    @examples(EXAMPLES // 10)
    @given(large_settings(st.integers(2000, 20_000)))
    def compare(setting):
        direct = solved(setting, lambda *_: None)
        assert solved(setting, noted) == pytest.approx(direct, rel=1e-10)

    compare()
    assert any(stretches)


@pytest.mark.parametrize(("n", "chi"), [(300, 270), (1000, 800)])
@pytest.mark.slow
def test_a_walk_with_huge_steps_needs_two_to_the_n_of_them(n, chi):
    mean = exact_runtime(Setting("comma", n, 1, chi=chi)).mean_iterations
    assert mean == pytest.approx(2.0**n, rel=1e-8)


def test_a_trap_whose_chance_underflows_may_still_be_negligible():
    setting = Setting("plus", 200, 10**6, problem="jump", k=150, start_distance=1)
    assert exact_runtime(setting).mean_iterations == pytest.approx(1)


def test_an_almost_constant_runtime_has_its_true_deviation():
    """Each of the three steps is a geometric wait."""
    setting = Setting("plus", 20, 2000, mutation="one-bit", start_distance=3)
    variance = sum((1 - d / 20) ** 2000 for d in (1, 2, 3))
    assert exact_runtime(setting).sd_iterations == pytest.approx(variance**0.5, rel=1e-6, abs=0)


def test_a_start_beyond_half_of_a_huge_string_has_a_value():
    half = Setting("plus", 2**1000, 1, start_distance=2**999)
    further = replace(half, start_distance=math.isqrt(2**1999))
    assert 1 < exact_runtime(further).mean_iterations / exact_runtime(half).mean_iterations < 1.001


def test_no_negative_runtime_is_printed(capsys):
    flags = shlex.split("exact --selection comma --n 300 --lambda 1 --chi 270 --q 0")
    main(flags)
    assert "none: the formula has no positive value" in capsys.readouterr().out
    main([*flags, "--json"])
    assert json.loads(capsys.readouterr().out).get("formula_iterations") is None
