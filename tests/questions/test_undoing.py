"""Why LeadingOnes breaks down: noise undoes a mutation. This simulator shares no code with ours."""

import math

import numpy as np
import pytest
from numba import njit
from scipy import stats

pytestmark = pytest.mark.slow

N, RUNS = 1024, 8
LAMBDA, BUDGET = math.floor(14 * math.log(N)), 20 * N**2
# An exponential variable with this mean, rounded down, is geometric with parameter 1/N.
MEAN_GAP = -1 / math.log1p(-1 / N)


@njit(inline="always")
def draw_flips(rng, flips, count):
    """Append each bit with probability 1/N, by geometric gaps. Returns how many there are now."""
    bit = int(rng.standard_exponential() * MEAN_GAP)
    while bit < N:
        flips[count] = bit
        count, bit = count + 1, bit + 1 + int(rng.standard_exponential() * MEAN_GAP)
    return count


@njit(_nrt=False)
def leading_ones(x, known):
    while known < N and x[known]:
        known += 1
    return known


@njit(_nrt=False)
def seen(x, fitness, flips, mutated, count, may_undo):
    """The fitness after the flips, of which the first are mutations. x is as before afterwards."""
    for turn in range(2):  # The second pass takes the flips back.
        known = fitness
        for i in range(count):
            undoes = False
            for j in range(mutated if i >= mutated else 0):
                undoes |= flips[j] == flips[i]
            if may_undo or not undoes:
                x[flips[i]], known = not x[flips[i]], min(known, flips[i])
        if turn == 0:
            value = leading_ones(x, known)
    return value


@njit(_nrt=False)
def finishes(rng, x, flips, winner, may_undo):
    """The (1+λ) EA at χ = q = 1, from x and within the budget."""
    for _ in range(BUDGET // (LAMBDA + 1)):
        fitness, best, changes = leading_ones(x, 0), -1, 0
        if fitness == N:
            return True
        for _ in range(LAMBDA):
            mutated = draw_flips(rng, flips, 0)
            value = seen(x, fitness, flips, mutated, draw_flips(rng, flips, mutated), may_undo)
            if value > best:
                best, changes = value, mutated
                for i in range(mutated):
                    winner[i] = flips[i]
        if best >= seen(x, fitness, flips, 0, draw_flips(rng, flips, 0), may_undo):
            for i in range(changes):
                x[winner[i]] = not x[winner[i]]
    return False


def test_the_breakdown_goes_away_if_noise_may_not_undo_a_mutation():
    rng = np.random.default_rng(0)
    memory = np.empty((2, 2 * N), np.int64)
    real, forbidden = (
        sum(finishes(rng, rng.random(N) < 0.5, *memory, undo) for _ in range(RUNS))
        for undo in (True, False)
    )
    assert forbidden == RUNS
    assert stats.fisher_exact([[real, RUNS - real], [forbidden, 0]]).pvalue < 0.01
