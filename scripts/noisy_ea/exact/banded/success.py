"""The chance of success and the fitness at a budget, for sizes beyond the dense chain.

The distribution of the parent's distance is moved through the chain, one iteration at a time. Only
the distances that hold some of its mass are visited.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from noisy_ea.exact.banded.laws import all_steps
from noisy_ea.exact.banded.one_start import start_law
from noisy_ea.exact.runtime import Floats
from noisy_ea.model.setting import MAX_DENSE_N, Setting
from noisy_ea.support import interrupt, jit
from noisy_ea.support.errors import InputError

# A distance at either end of the distribution is dropped if it has less than this mass.
NEGLIGIBLE = 1e-22
# The chances are right to about 1e-10, and further digits would depend on the processor.
DECIMALS = 12
# In distances visited: at most half a minute, and a slice after which Ctrl-C is noticed.
MAX_VISITS, VISITS_AT_ONCE = 15 * 10**8, 10**6
# After its mean and this many deviations, even an exponential runtime has negligible mass left.
DEVIATIONS_TO_END = 50
# A law has settled if no more than this mass can move in all the iterations that are left.
SETTLED = 1e-9


def is_affordable(setting: Setting, iterations: float) -> bool:
    """Return whether this many iterations can be followed within about half a minute."""
    distances = 5 * math.sqrt(setting.n)  # About this many hold mass, on average over a run.
    length_of_steps = max((setting.chi + setting.q) / 2, 1)
    return iterations * distances * length_of_steps <= MAX_VISITS


def banded_chances_within(setting: Setting, iterations: Sequence[int]) -> list[float]:
    """Return the chance that a run ends within each of these numbers of iterations."""
    chances = {done: round(float(law[0]), DECIMALS) for done, law in _follow(setting, iterations)}
    return [chances[count] for count in iterations]


def banded_fitness_after(setting: Setting, iterations: Sequence[int]) -> list[float]:
    """Return the parent's expected number of ones after each of these numbers of iterations.

    The law is followed only until it has settled, so a run that stalls can have a large budget.
    """
    ones, fitness, last = np.arange(setting.n, -1, -1), {}, max(iterations)
    before, earlier = 0, np.zeros(len(ones))
    for done, law in _follow(setting, iterations):
        fitness[done] = latest = float(law @ ones)
        # A Markov chain never moves its law by more than it did in the same time earlier.
        if np.abs(law - earlier).sum() * (last - done) < SETTLED * (done - before):
            break
        if not is_affordable(setting, done):
            raise too_long("fitness", last)
        before, earlier = done, law
    return [fitness.get(count, latest) for count in iterations]


def too_long(quantity: str, iterations: int) -> InputError:
    """Return the error for a budget that cannot be followed to its end."""
    return InputError(
        f"beyond n = {MAX_DENSE_N}, the exact {quantity} follows a run through each iteration, "
        f"and {iterations:.2g} of them would take too long; lower max_evaluations",
        "max_evaluations",
    )


def _follow(setting: Setting, iterations: Sequence[int]) -> Iterator[tuple[int, Floats]]:
    """Yield the iterations so far and the law of the distance, at these and at times between."""
    # The solver lists far distances and losses first. Reversed, row d - 1 is for distance d, and
    # its columns are for the distances d - reach to d + reach.
    laws = np.concatenate([steps.parent for steps in all_steps(setting)])[::-1, ::-1].copy()
    reach = laws.shape[1] // 2
    # The mass of distance d is at index d + reach, so that no step leaves the array.
    mass, spare = np.zeros((2, setting.n + 1 + 2 * reach))
    if setting.start_distance is None:
        mass[reach:-reach] = start_law(setting.n, setting.n)
    else:
        mass[reach + setting.start_distance] = 1
    ends = np.array([1, setting.n])  # The nearest and the farthest distance that have mass.

    done = 0
    yield done, mass[reach:-reach] / mass.sum()
    for target in sorted(set(iterations)):
        while done < target:
            interrupt.checkpoint()
            most = min(target - done, 2**62)  # Compiled code counts in 64 bits.
            all_ended = ends[0] > ends[1]
            done = target if all_ended else done + _advance(laws, mass, spare, ends, most)
            yield done, mass[reach:-reach] / mass.sum()


@jit.entry(fastmath={"contract"})
def _advance(laws: Floats, mass: Floats, moved: Floats, ends: NDArray[np.int64], most: int) -> int:
    """Move the mass on by up to `most` iterations, and return how many were made.

    `moved` is scratch space, and all zero between two iterations.
    """
    width, done, visits = laws.shape[1], 0, 0
    reach, nearest, farthest = width // 2, ends[0], ends[1]
    while done < most and visits < VISITS_AT_ONCE and nearest <= farthest:
        for distance in range(nearest, farthest + 1):
            # The distance d - reach, where the law begins, has the index d.
            here, law, targets = mass[reach + distance], laws[distance - 1], moved[distance:]
            mass[reach + distance] = 0.0
            for change in range(width):
                targets[change] += here * law[change]
        done, visits = done + 1, visits + farthest - nearest + 1

        first, last = max(nearest - reach, 0), min(farthest + reach, len(laws))
        nearest, farthest = len(laws) + 1, 0
        for distance in range(first, last + 1):
            arrived, moved[reach + distance] = moved[reach + distance], 0.0
            if distance == 0 or arrived >= NEGLIGIBLE:
                mass[reach + distance] += arrived
            if distance > 0 and arrived >= NEGLIGIBLE:
                nearest, farthest = min(nearest, distance), distance
    ends[0], ends[1] = nearest, farthest
    return done
