"""The tuned simulator of the paper's algorithms. Read `readable/algorithm.py` first.

Think of an iteration as a matrix with a row for each evaluation and a column for each bit. Mutation
and noise each flip every cell independently, which is the same as flipping a binomial number of
distinct, uniform cells. A row is scored by its difference to the parent, so the time depends on the
number of flips and not on n.

While the parent rarely changes, a block of iterations is drawn at once. The block is cut after the
first iteration that could change the parent. The rest is independent of that iteration, so dropping
it introduces no bias. In a block of `size` iterations, offspring i of iteration t has the row i *
size + t, and the parent follows as if it were offspring λ.

Indices are unsigned, which spares numba's test for negative ones.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint8, uint32, uint64
from numpy.typing import NDArray

from noisy_ea.support import jit

MUTATION, NOISE = 0, 1
ZERO, ONE, HALF = uint64(0), uint64(1), uint64(32)
LOW_HALF = uint64(2**32 - 1)
GOLDEN_GAMMA = uint64(0x9E3779B97F4A7C15)

compiled = jit.inner()


class Algorithm(NamedTuple):
    """The parts of a setting that the kernel needs, in types that numba can compile."""

    lam: np.uint64
    plus: bool
    stop_when_sampled: bool
    leading_ones: bool
    one_bit_noise: bool
    q: float


class Progress(NamedTuple):
    """Where a run stands between two calls of `advance`."""

    state: int  # The generator's state. It is signed, so that its numba type never changes.
    fitness: int
    iterations: int
    level: int  # The next block has 2^level iterations.
    mutated: int  # The last block's first `mutated` flips came from mutation.
    flipped: int  # Its other flips, up to `flipped`, came from noise.
    earlier_fitness: int  # The fitness until the last block's last iteration.


class Flips(NamedTuple):
    """The flipped cells of one block."""

    row: NDArray[np.uint32]
    bit: NDArray[np.uint32]
    # A hash set of cells. It stores clock + the flip's index, so advancing the clock empties it.
    seen: NDArray[np.uint32]
    # For LeadingOnes, each row's flips as a linked list that ends in -1.
    latest: NDArray[np.int32]
    previous: NDArray[np.int32]


@compiled
def random_word(state: int) -> int:
    """Return SplitMix64's output for this state (Steele, Lea and Flood, 2014).

    The caller advances the state by GOLDEN_GAMMA.
    """
    word = (state ^ (state >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> uint64(27))) * uint64(0x94D049BB133111EB)
    return word ^ (word >> uint64(31))


@compiled
def scale(word: int, bound: int) -> int:
    """Return floor(word * bound / 2^64), a uniform number below `bound`.

    The product's low half, word * bound, can serve as another random word.
    """
    bound = uint64(uint32(bound))
    return ((word >> HALF) * bound + ((word & LOW_HALF) * bound >> HALF)) >> HALF


@compiled
def random_cell(state: int, rows: int, n: int) -> tuple[int, int]:
    """Return a uniform row and a uniform bit."""
    word = random_word(state)
    return scale(word, rows), scale(word * rows, n)


@compiled
def random_count(state: int, least: int, last_word: NDArray) -> int:
    """Draw a number of flips, by a binary search in one of the tables of `counts.py`."""
    word, index, step = random_word(state), ZERO, uint64(last_word.size)
    while step > ONE:
        step >>= ONE
        index += step * uint64(last_word[index + step - ONE] < word)
    return least + index


@compiled
def draw_cells(state: int, first: int, end: int, rows: int, n: int, flips: Flips) -> int:
    """Draw the cells of the flips from `first` to before `end`, and return the new state.

    This is kept apart from the scoring, so that the loop compiles to SIMD instructions.
    """
    row, bit = flips.row, flips.bit
    for i in range(first, end):
        state += GOLDEN_GAMMA
        row[i], bit[i] = random_cell(state, rows, n)
    return state


@compiled
def draw_one_bit_noise(
    state: int, end: int, rows: int, n: int, q: float, flips: Flips
) -> tuple[int, int]:
    """Add one uniform flip to each row with probability q. Return the new state and end."""
    for row in range(rows):
        state += GOLDEN_GAMMA
        if (random_word(state) >> uint64(11)) * 2.0**-53 < q:
            state += GOLDEN_GAMMA
            flips.row[end], flips.bit[end] = row, scale(random_word(state), n)
            end += ONE
    return state, end


@compiled
def add_flips(
    state: int, first: int, end: int, rows: int, clock: int, x: NDArray, flips: Flips, gain: NDArray
) -> int:
    """Redraw repeated cells among these flips, and add each flip's effect to its row's gain.

    The gain is that on OneMax. Return the new state of the generator.
    """
    row_of, bit_of, seen = flips.row, flips.bit, flips.seen
    n, mask = uint64(x.size), uint64(seen.size - 1)
    i = first
    while i < end:
        row, bit = uint64(row_of[i]), uint64(bit_of[i])
        value, slot = x[bit], (row * n + bit) & mask
        while seen[slot] >= clock:
            other = seen[slot] - clock
            if row_of[other] != row or bit_of[other] != bit:
                slot = (slot + ONE) & mask
            elif other < first:  # Noise undoes a mutation.
                value = uint8(value ^ 1)
                break
            else:  # The same source hit this cell before: draw again.
                state += GOLDEN_GAMMA
                row_of[i], bit_of[i] = row, bit = random_cell(state, rows, n)
                value, slot = x[bit], (row * n + bit) & mask
        seen[slot] = clock + i
        gain[row] += 1 - 2 * int32(value)
        i += ONE
    return state


@compiled
def count_leading_ones(x: NDArray, known: int) -> int:
    """Return the leading ones of x, of which the first `known` need not be checked."""
    while known < x.size and x[known]:
        known += 1
    return known


@compiled
def toggle_row(x: NDArray, flips: Flips, row: int) -> int:
    """Apply a row's flips to x, or undo them, and return the leftmost bit that they touch."""
    leftmost, i = x.size, flips.latest[row]
    while i >= 0:
        x[flips.bit[i]] ^= 1
        leftmost, i = min(leftmost, int64(flips.bit[i])), flips.previous[i]
    return leftmost


@compiled
def score_leading_ones(
    end: int, rows: int, x: NDArray, fitness: int, flips: Flips, gain: NDArray
) -> None:
    """Overwrite each row's gain with the effect of the first `end` flips on LeadingOnes."""
    flips.latest[:rows] = -1
    for i in range(end):
        flips.previous[i], flips.latest[flips.row[i]] = flips.latest[flips.row[i]], i
    for row in range(rows):
        leftmost = toggle_row(x, flips, row)
        gain[row] = count_leading_ones(x, min(leftmost, fitness)) - fitness
        toggle_row(x, flips, row)


@compiled
def first_reaching(mutated: int, size: int, flips: Flips, gain: NDArray, bar: NDArray) -> int:
    """Return the first iteration t in which a mutated offspring gains at least bar[t].

    Return `size` if there is none.
    """
    first = size
    for i in range(mutated):
        t = flips.row[i] & (size - ONE)
        first = min(first, t if gain[flips.row[i]] >= bar[t] else size)
    return first


@compiled
def best_offspring(t: int, size: int, lam: int, gain: NDArray) -> int:
    """Return the row of the best offspring of iteration t.

    The offspring are exchangeable, so taking the first of several best ones breaks ties uniformly.
    """
    winner, best = t, gain[t]
    for i in range(lam):
        if gain[i * size + t] > best:
            winner, best = i * size + t, gain[i * size + t]
    return winner


@compiled
def adopt(
    winner: int, mutated: int, x: NDArray, fitness: int, leading_ones: bool, flips: Flips
) -> int:
    """Apply the winner's mutation to x, without its noise, and return the new true fitness."""
    gained, leftmost = 0, fitness
    for i in range(mutated):
        if flips.row[i] == winner:
            bit = flips.bit[i]
            gained, leftmost = gained + 1 - 2 * int64(x[bit]), min(leftmost, int64(bit))
            x[bit] ^= 1
    return count_leading_ones(x, leftmost) if leading_ones else fitness + gained


@jit.entry()
def advance(
    progress: Progress,
    blocks: int,
    until: int,
    ea: Algorithm,
    x: NDArray,
    flips: Flips,
    gain: NDArray,
    to_optimum: NDArray,
    first_at: NDArray,
    least: NDArray,
    last_word: NDArray,
) -> Progress:
    """Run this many blocks, or to the optimum or the iteration `until`, and return the progress.

    A run does not depend on how it is split into calls. Unless `first_at` is empty, it is filled
    with the iteration in which the parent first had each fitness.
    """
    state, fitness = uint64(progress.state), progress.fitness
    iterations, level, earlier = progress.iterations, progress.level, progress.earlier_fitness
    n, clock, mutated, flipped = uint64(x.size), ONE, ZERO, ZERO
    top_level = len(least) - 1
    flips.seen[:] = 0
    for _ in range(blocks):
        if fitness == x.size or iterations >= until:
            break
        earlier = fitness
        size = ONE << uint64(level)
        offspring = size * ea.lam
        rows = offspring + size if ea.plus else offspring
        gain[:rows] = 0
        gain[rows : offspring + size] = -x.size - 1  # Under comma selection the parent never wins.

        state += GOLDEN_GAMMA
        mutated = random_count(state, least[level, MUTATION], last_word[level, MUTATION])
        state = draw_cells(state, ZERO, mutated, offspring, n, flips)
        state = add_flips(state, ZERO, mutated, offspring, clock, x, flips, gain)
        sampled_at = size
        if ea.stop_when_sampled:
            if ea.leading_ones:
                score_leading_ones(mutated, rows, x, fitness, flips, gain)
            to_optimum[:size] = x.size - fitness
            sampled_at = first_reaching(mutated, size, flips, gain, to_optimum)

        if ea.one_bit_noise:
            state, flipped = draw_one_bit_noise(state, mutated, rows, n, ea.q, flips)
        else:
            state += GOLDEN_GAMMA
            flipped = mutated + random_count(state, least[level, NOISE], last_word[level, NOISE])
            state = draw_cells(state, mutated, flipped, rows, n, flips)
        state = add_flips(state, mutated, flipped, rows, clock, x, flips, gain)
        clock += flipped
        if ea.leading_ones:
            score_leading_ones(flipped, rows, x, fitness, flips, gain)

        parent_gain = gain[offspring:]
        t = first_reaching(mutated, size, flips, gain, parent_gain) if top_level else ZERO
        if sampled_at < size and sampled_at <= t:
            t, fitness = sampled_at, x.size
        elif t < size:
            winner = best_offspring(t, size, ea.lam, gain)
            if gain[winner] >= parent_gain[t]:
                fitness = adopt(winner, mutated, x, fitness, ea.leading_ones, flips)
        iterations += int64(min(t + ONE, size))
        if first_at.size and first_at[fitness] < 0:
            first_at[fitness] = iterations
        level = min(level + 1, top_level) if t == size else max(level - 1, 0)
    return Progress(
        int64(state), fitness, iterations, level, int64(mutated), int64(flipped), earlier
    )
