"""The verdict on Theorem 3, which rests on the formula."""

import math
from types import SimpleNamespace

import pytest

from noisy_ea import Setting, exact_runtime, formula_iterations
from noisy_ea.paper.symbols import lemma12_constant
from noisy_ea.paper.theorem import formula
from noisy_ea.paper.theorem.grid import corners, draw_chain_grid, draw_grid


@pytest.mark.parametrize("seed", range(20))
def test_every_seeds_grid_is_wide_and_inside_the_conditions(seed):
    grid = draw_grid(seed)
    assert len(set(grid)) >= 60
    assert grid != draw_grid(seed + 1)
    assert {s.selection for s in grid} == {"plus", "comma"}
    assert (grid[0].n, grid[-1].n) == (2**14, 2**1000)
    assert 1 / 4 <= min(s.chi for s in grid) < 0.3 < 2.8 < max(s.chi for s in grid) <= 3
    assert min(s.q for s in grid) == 0 < 1.4 < max(s.q for s in grid) <= 2
    assert any(s.q == 1 / s.n for s in grid)
    excess = sorted(s.lam / (lemma12_constant(s.chi, s.q) * math.log(s.n)) for s in grid)
    assert 1 <= excess[0] <= excess[len(grid) // 2] < 100 < excess[-1]
    assert all(s.lam <= min(s.n**2, 2**200) for s in grid)


@pytest.mark.parametrize("seed", range(5))
def test_the_whole_chain_solves_a_further_grid_and_the_corners(seed):
    grid = draw_chain_grid(seed)
    assert len(set(grid)) == 32
    assert grid != draw_chain_grid(seed + 1)
    assert exact_runtime(grid[-1]).method == "chain"
    assert max(s.n for s in [*grid, *corners()]) == grid[-1].n
    assert Setting("plus", 2**14, 58, chi=1 / 4, q=1) in corners()


def decision(iterations, largest=2**1000):
    """If the solver gave these."""
    given = SimpleNamespace(seed=0, largest=largest)
    given.solve = lambda setting: SimpleNamespace(
        mean_iterations=iterations(setting), method="chain" if setting.n < 2**16 else "integral"
    )
    return formula.verdicts(formula.tabulate(given))[0].holds


def exploding_below_the_threshold(setting):
    return (
        formula_iterations(setting)
        if setting.lam > 6 * math.log(setting.n) or (setting.chi, setting.q) != (1, 1)
        else math.inf
    )


def log_log_log(x):
    return math.log(math.log(math.log(max(x, 16))))


@pytest.mark.parametrize(
    ("factor", "holds"),
    [
        (lambda s: 1.009, True),
        (lambda s: 1.011, False),
        (lambda s: 1 + log_log_log(s.n) / 100, False),
        (lambda s: 1 + log_log_log(s.lam) / 100, False),
    ],
)
def test_the_verdict_rejects_a_runtime_that_outgrows_the_formula_however_slowly(factor, holds):
    assert decision(lambda s: factor(s) * exploding_below_the_threshold(s)) is holds


def test_nothing_is_tested_if_a_control_passes_or_the_grid_is_cut():
    assert decision(formula_iterations) is None
    assert decision(exploding_below_the_threshold, largest=2**100) is None
    assert decision(exploding_below_the_threshold, largest=256) is None


@pytest.mark.parametrize(
    "setting",
    [
        Setting("plus", 2**250, 2426, q=1 - 1 / math.log(2**250)),
        Setting("comma", 2**1000, round(math.log(2**1000) ** 3), q=1),  # Its evaluations overflow.
    ],
    ids=["q near 1", "a cubed logarithm"],
)
def test_the_formula_holds_beyond_the_grid(setting):
    exact = exact_runtime(setting).mean_iterations
    assert exact == pytest.approx(formula_iterations(setting), rel=formula.TOLERANCE)
