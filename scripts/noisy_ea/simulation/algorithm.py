"""The paper's Algorithm 1, with μ parents: start reading at `iterate`.

A string changes in place and is changed back, and its fitness follows each flip. So an evaluation
costs its flips and not n. An offspring is only its parent and the state of the generator that
mutated it; it gets a string of its own if it survives.

Nothing here is shared with the tuned kernel, so that tests can hold the two against each other.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import int64, uint64
from numpy.typing import NDArray

from noisy_ea import jit

BITWISE, ONE_BIT, GAUSSIAN = range(3)
UNCHANGED = 0  # In place of a generator's state: the survivor is a parent.

compiled = jit.inner()
# For what runs at every evaluation: a call would copy the descriptions of all its arrays.
inlined = jit.inner(forceinline=True)


class FlipLaw(NamedTuple):
    least: int
    last_word: NDArray[np.uint64]  # At k, the greatest word that means least + k flips or fewer.


class Rules(NamedTuple):
    mu: int
    lam: int
    plus: bool
    reevaluate: bool
    samples: int
    noise: int
    q: float
    leading_ones: bool
    stop_when_sampled: bool


class Population(NamedTuple):
    strings: NDArray[np.uint8]
    fitness: NDArray[np.int64]
    value: NDArray[np.float64]  # What each parent looked like when it was chosen.


class Survivors(NamedTuple):
    """The μ best-looking candidates so far, best first."""

    value: NDArray[np.float64]
    parent: NDArray[np.int64]
    mutation: NDArray[np.uint64]


class Tools(NamedTuple):
    generator: NDArray[np.uint64]
    mutation_law: FlipLaw
    noise_law: FlipLaw
    mutated: NDArray[np.int64]  # The bits of the latest mutation,
    disturbed: NDArray[np.int64]  # and of the latest noise.
    taken: NDArray[np.uint8]  # A mark for each bit; all are zero between draws.
    order: NDArray[np.int64]  # The parents' numbers, in any order.
    heirs: NDArray[np.int64]  # For each parent.


@inlined
def iterate(ea: Rules, parents: Population, best: Survivors, tools: Tools) -> bool:
    """One iteration. Returns whether an offspring was the optimum."""
    n, sampled = parents.strings.shape[1], False
    best.value[:] = -np.inf

    for _ in range(ea.lam):
        parent = below(tools.generator, ea.mu) if ea.mu > 1 else 0
        x, mutation = parents.strings[parent], tools.generator[0]
        flips = tools.mutated[: draw_bits(tools, tools.mutation_law, tools.mutated)]
        fitness = flip(x, flips, parents.fitness[parent], ea.leading_ones)
        sampled |= fitness == n
        consider(best, evaluate(ea, x, fitness, tools), parent, mutation)
        flip_back(x, flips)

    # The earlier of two equals survives. Offspring are in random order as they are; parents follow.
    if ea.plus:
        shuffle(tools.generator, tools.order)
        for parent in tools.order:
            value = parents.value[parent]
            if ea.reevaluate:
                value = evaluate(ea, parents.strings[parent], parents.fitness[parent], tools)
            consider(best, value, parent, uint64(UNCHANGED))

    replace_parents(ea, parents, best, tools)
    return sampled


@inlined
def evaluate(ea: Rules, x: NDArray, fitness: int, tools: Tools) -> float:
    """The sum of `samples` noisy evaluations, which ranks strings as their mean does."""
    total = 0.0
    for _ in range(ea.samples):
        if ea.noise == GAUSSIAN:
            total += fitness + ea.q * normal(tools.generator)
            continue
        if ea.noise == BITWISE:
            flips = tools.disturbed[: draw_bits(tools, tools.noise_law, tools.disturbed)]
        else:
            tools.disturbed[0] = below(tools.generator, x.size)
            flips = tools.disturbed[: int64(uniform(tools.generator) < ea.q)]
        total += flip(x, flips, fitness, ea.leading_ones)
        flip_back(x, flips)
    return total


@inlined
def consider(best: Survivors, value: float, parent: int, mutation: int) -> None:
    """Insert a candidate behind all that look at least as good."""
    place = best.value.size - 1
    if value <= best.value[place]:
        return
    while place > 0 and value > best.value[place - 1]:
        best.value[place] = best.value[place - 1]
        best.parent[place] = best.parent[place - 1]
        best.mutation[place] = best.mutation[place - 1]
        place -= 1
    best.value[place], best.parent[place], best.mutation[place] = value, parent, mutation


@inlined
def replace_parents(ea: Rules, parents: Population, best: Survivors, tools: Tools) -> None:
    """A parent's last heir takes over its string. Any other heir copies it over one with none."""
    heirs, strings = tools.heirs, parents.strings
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
            parents.fitness[free] = parents.fitness[parent]
            heirs[parent], heirs[free], best.parent[i] = heirs[parent] - 1, 1, free

    state = tools.generator[0]
    for i in range(ea.mu):
        own = best.parent[i]
        parents.value[own] = best.value[i]
        if best.mutation[i] != UNCHANGED:
            tools.generator[0] = best.mutation[i]  # The same state draws the same flips again.
            flips = tools.mutated[: draw_bits(tools, tools.mutation_law, tools.mutated)]
            parents.fitness[own] = flip(strings[own], flips, parents.fitness[own], ea.leading_ones)
    tools.generator[0] = state


@jit.entry()
def advance(
    done: int,
    until: int,
    ea: Rules,
    parents: Population,
    best: Survivors,
    tools: Tools,
    first_at: NDArray,
) -> tuple[int, int]:
    """Run on to iteration `until`, or to the optimum. Returns the iterations and the best fitness.

    Unless `first_at` is empty, it gets the iteration in which the best parent first had a fitness.
    """
    n, fitness = parents.strings.shape[1], highest(parents.fitness)
    if done == 0 and not ea.reevaluate:
        for i in range(ea.mu):
            parents.value[i] = evaluate(ea, parents.strings[i], parents.fitness[i], tools)
    while done < until and fitness < n:
        sampled = iterate(ea, parents, best, tools)
        done += 1
        fitness = n if sampled and ea.stop_when_sampled else highest(parents.fitness)
        if first_at.size and first_at[fitness] < 0:
            first_at[fitness] = done
    return done, fitness


# Bit strings.


@inlined
def flip(x: NDArray, bits: NDArray, fitness: int, leading_ones: bool) -> int:
    """Flip these bits of a string with this true fitness, and return its new one."""
    for bit in bits:
        x[bit] ^= 1
        fitness = min(fitness, bit) if leading_ones else fitness + 2 * int64(x[bit]) - 1
    while leading_ones and fitness < x.size and x[fitness]:
        fitness += 1
    return fitness


@inlined
def flip_back(x: NDArray, bits: NDArray) -> None:
    for bit in bits:
        x[bit] ^= 1


@compiled
def copy(source: NDArray, target: NDArray) -> None:
    for bit in range(source.size):
        target[bit] = source[bit]


@inlined
def highest(fitness: NDArray) -> int:
    best = 0
    for value in fitness:
        best = max(best, value)
    return best


# Chance.


@inlined
def draw_bits(tools: Tools, law: FlipLaw, bits: NDArray) -> int:
    """Fill in a binomial number of distinct bits, the same as a coin for each, and count them."""
    generator, taken = tools.generator, tools.taken
    word, more = random_word(generator), 0
    while word > law.last_word[more]:
        more += 1
    bits = bits[: law.least + more]
    for i in range(bits.size):
        bit = below(generator, taken.size)
        while taken[bit]:
            bit = below(generator, taken.size)
        bits[i], taken[bit] = bit, 1
    for bit in bits:
        taken[bit] = 0
    return bits.size


@inlined
def shuffle(generator: NDArray, items: NDArray) -> None:
    for last in range(items.size - 1, 0, -1):
        other = below(generator, last + 1)
        items[last], items[other] = items[other], items[last]


@compiled
def normal(generator: NDArray) -> float:
    """By Box and Muller's transform."""
    radius = math.sqrt(-2 * math.log(1 - uniform(generator)))
    return radius * math.cos(2 * math.pi * uniform(generator))


@inlined
def below(generator: NDArray, bound: int) -> int:
    return int64(uniform(generator) * bound)


@inlined
def uniform(generator: NDArray) -> float:
    return int64(random_word(generator) >> uint64(11)) * 2.0**-53


@inlined
def random_word(generator: NDArray) -> int:
    """Marsaglia's xorshift with Vigna's multiplier, whose state is never UNCHANGED."""
    state = generator[0]
    state ^= state >> uint64(12)
    state ^= state << uint64(25)
    state ^= state >> uint64(27)
    generator[0] = state
    return state * uint64(0x2545F4914F6CDD1D)
