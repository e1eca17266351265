"""The state and the working memory of one run of the tuned kernel."""

import numpy as np

from noisy_ea.model.setting import Setting
from noisy_ea.simulation import kernel
from noisy_ea.simulation.counts import BLOCK_ROWS, count_tables
from noisy_ea.simulation.limits import ENDLESS
from noisy_ea.simulation.streams import count_ones, random_start


class Search:
    """One run of the tuned kernel, which can be advanced a piece at a time."""

    def __init__(self, setting: Setting, seed: int, run: int, traced: bool = False) -> None:
        state, strings = random_start(setting, seed, run)
        self.x, fitness = strings[0], int(count_ones(setting, strings)[0])
        leading_ones = setting.problem == "leadingones"
        signed_state = int.from_bytes(state, "little", signed=True)
        self.progress = kernel.Progress(signed_state, fitness, 0, 0, 0, 0, fitness)
        self.algorithm = kernel.Algorithm(
            lam=np.uint64(setting.lam),
            plus=setting.parents_compete,
            stop_when_sampled=setting.stops_when_sampled,
            leading_ones=leading_ones,
            one_bit_noise=setting.noise == "one-bit",
            q=setting.q,
        )
        self.tables = count_tables(setting)
        rows = max(setting.lam + 1, 2 * BLOCK_ROWS)
        capacity = self.tables.most_flips + (rows if self.algorithm.one_bit_noise else 0)
        self.flips = kernel.Flips(
            row=np.empty(capacity, np.uint32),
            bit=np.empty(capacity, np.uint32),
            # Nearly empty for a usual block, so that a first probe rarely fails.
            seen=np.empty(max(2**13, 2 << capacity.bit_length()), np.uint32),
            latest=np.empty(rows if leading_ones else 0, np.int32),
            previous=np.empty(capacity if leading_ones else 0, np.int32),
        )
        self.gain = np.empty(rows, np.int32)
        self.to_optimum = np.empty(BLOCK_ROWS, np.int32)
        self.top = setting.n
        self.first_at = np.full(setting.n + 1 if traced else 0, -1)

    @property
    def iterations(self) -> int:
        return self.progress.iterations

    @property
    def rank(self) -> int:
        """Return the rank of the parent's fitness, which here is the fitness itself."""
        return self.progress.fitness

    def rank_after(self, iterations: int) -> int:
        """Return the rank after this many iterations, which the last block may have passed."""
        return self.progress.earlier_fitness if self.iterations > iterations else self.rank

    def advance(self, blocks: int, until: int = ENDLESS) -> None:
        """Run this many blocks of iterations, or to the optimum or the iteration `until`."""
        memory = self.x, self.flips, self.gain, self.to_optimum, self.first_at
        self.progress = kernel.advance(
            self.progress, blocks, until, self.algorithm, *memory, *self.tables
        )


def count_flipped_bits(setting: Setting, seed: int) -> dict[tuple[bool, bool], int]:
    """Count the bits of the first iteration's offspring, by what has happened to them.

    The keys are the pairs (flipped by mutation, flipped by noise).
    """
    search = Search(setting, seed, 0)
    search.progress = search.progress._replace(fitness=0)  # Even an optimal start must iterate.
    search.advance(1)
    mutated, flipped = search.progress.mutated, search.progress.flipped
    rows = search.flips.row[:flipped].astype(np.int64)
    cells = rows * setting.n + search.flips.bit[:flipped]
    noise = cells[mutated:][rows[mutated:] < setting.lam]
    both = int(np.isin(noise, cells[:mutated], kind="table").sum())
    return {
        (False, False): setting.lam * setting.n - mutated - noise.size + both,
        (False, True): noise.size - both,
        (True, False): mutated - both,
        (True, True): both,
    }
