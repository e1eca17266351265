"""The paper's Algorithm 1, generalised to μ parents. Start reading at `iterate`.

A string is changed in place and then changed back, so an evaluation takes time for its flips and
not for all n bits. An offspring is stored only as its parent and the state of the generator that
mutated it. It gets a string of its own if it survives.

This shares no code with the tuned kernel, so that tests can compare the two.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from noisy_ea.simulation.readable.chance import Chance, below, shuffle
from noisy_ea.simulation.readable.mutation import Mutation, mutate
from noisy_ea.simulation.readable.noise import Noise, add_noisy_fitness
from noisy_ea.simulation.readable.problem import Problem, best_rank, exceeds, flip, flip_back
from noisy_ea.support import jit

UNCHANGED = 0  # A survivor that is a parent has this in place of a generator's state.

inlined = jit.inlined


class Rules(NamedTuple):
    """The problem, the operators and the parameters of the algorithm."""

    problem: Problem
    mutation: Mutation
    noise: Noise
    mu: int
    lam: int
    plus: bool
    reevaluate: bool
    samples: int
    stop_when_sampled: bool


class Population(NamedTuple):
    """The μ parents, with a row of each array for each."""

    strings: NDArray[np.uint8]
    ones: NDArray[np.int64]  # The ones, or on LeadingOnes the leading ones.
    value: NDArray[np.float64]  # What each parent looked like when it was chosen.
    order: NDArray[np.int64]  # The parents' numbers, in any order.
    heirs: NDArray[np.int64]  # Working memory: how many survivors stem from each parent.


class Survivors(NamedTuple):
    """The μ best-looking candidates so far, best first."""

    value: NDArray[np.float64]
    parent: NDArray[np.int64]
    mutation: NDArray[np.uint64]
    candidate: NDArray[np.float64]  # The value of the one that is being considered.


@inlined
def iterate(ea: Rules, parents: Population, best: Survivors, chance: Chance) -> bool:
    """Do one iteration, and return whether any offspring was an optimum."""
    sampled = False
    for place in range(ea.mu):
        best.value[place, 0] = -np.inf

    for _ in range(ea.lam):
        parent = below(chance, ea.mu) if ea.mu > 1 else 0
        x, mutation = parents.strings[parent], chance.state[0]
        flips = ea.mutation.bits[: mutate(ea.mutation, chance)]
        ones = flip(ea.problem, x, flips, parents.ones[parent])
        sampled |= ea.problem.rank[ones] == ea.problem.top
        evaluate(ea, x, ones, chance, best.candidate)
        consider(ea, best, best.candidate, parent, mutation)
        flip_back(x, flips)

    # The earlier of two equals survives. Offspring are in random order as they are; parents follow.
    if ea.plus:
        shuffle(chance, parents.order)
        for parent in parents.order:
            value = parents.value[parent]
            if ea.reevaluate:
                evaluate(ea, parents.strings[parent], parents.ones[parent], chance, value)
            consider(ea, best, value, parent, uint64(UNCHANGED))

    replace_parents(ea, parents, best, chance)
    return sampled


@inlined
def evaluate(ea: Rules, x: NDArray, ones: int, chance: Chance, total: NDArray) -> None:
    """Write the sum of `samples` noisy evaluations to `total`. It ranks as their mean does."""
    total[0] = 0.0
    for place in range(1, total.size):
        total[place] = 0.0
    for _ in range(ea.samples):
        add_noisy_fitness(total, ea.noise, ea.problem, x, ones, chance)


@inlined
def consider(ea: Rules, best: Survivors, value: NDArray, parent: int, mutation: int) -> None:
    """Insert a candidate among the survivors, behind all that look at least as good."""
    place = ea.mu - 1
    if not exceeds(ea.problem, value, best.value[place]):
        return
    while place > 0 and exceeds(ea.problem, value, best.value[place - 1]):
        copy(best.value[place - 1], best.value[place])
        best.parent[place] = best.parent[place - 1]
        best.mutation[place] = best.mutation[place - 1]
        place -= 1
    copy(value, best.value[place])
    best.parent[place], best.mutation[place] = parent, mutation


@inlined
def replace_parents(ea: Rules, parents: Population, best: Survivors, chance: Chance) -> None:
    """Make the survivors the new parents, with as few copies of strings as possible.

    A parent's last surviving descendant takes over its string. Each other one gets a copy, in the
    place of a parent that has no survivor.
    """
    heirs, strings = parents.heirs, parents.strings
    heirs[:] = 0
    for parent in best.parent:
        heirs[parent] += 1
    free = 0
    for i in range(ea.mu):
        parent = best.parent[i]
        if heirs[parent] > 1:
            while heirs[free]:
                free += 1
            copy(strings[parent], strings[free])
            parents.ones[free] = parents.ones[parent]
            heirs[parent], heirs[free], best.parent[i] = heirs[parent] - 1, 1, free

    state = chance.state[0]
    for i in range(ea.mu):
        own = best.parent[i]
        copy(best.value[i], parents.value[own])
        if best.mutation[i] != UNCHANGED:
            chance.state[0] = best.mutation[i]  # The same state draws the same flips again.
            flips = ea.mutation.bits[: mutate(ea.mutation, chance)]
            parents.ones[own] = flip(ea.problem, strings[own], flips, parents.ones[own])
    chance.state[0] = state


@inlined
def copy(source: NDArray, target: NDArray) -> None:
    for i in range(source.size):
        target[i] = source[i]


@jit.entry()
def advance(
    done: int,
    until: int,
    ea: Rules,
    parents: Population,
    best: Survivors,
    chance: Chance,
    first_at: NDArray,
) -> tuple[int, int]:
    """Run until iteration `until` or an optimum. Return the iterations and the best rank.

    Unless `first_at` is empty, it is filled with the iteration in which the best parent first had
    each rank of the fitness.
    """
    top, rank = ea.problem.top, best_rank(ea.problem, parents.ones)
    if done == 0 and not ea.reevaluate:
        for i in range(ea.mu):
            evaluate(ea, parents.strings[i], parents.ones[i], chance, parents.value[i])
    while done < until and rank < top:
        sampled = iterate(ea, parents, best, chance)
        done += 1
        rank = top if sampled and ea.stop_when_sampled else best_rank(ea.problem, parents.ones)
        if first_at.size and first_at[rank] < 0:
            first_at[rank] = done
    return done, rank
