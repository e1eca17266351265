"""The state of one run: its random start, and the memory that the kernel works in."""

import hashlib
import json

import numpy as np

from noisy_ea.errors import InputError
from noisy_ea.setting import Setting
from noisy_ea.simulation import kernel
from noisy_ea.simulation.counts import BLOCK_ROWS, count_tables


class Search:
    def __init__(self, setting: Setting, seed: int, run: int) -> None:
        if not all(isinstance(number, int | np.integer) for number in (seed, run)):
            raise InputError(f"seed and run must be whole numbers, not {seed!r} and {run!r}")
        # A hash, because NumPy does not promise the same streams in every version.
        name = json.dumps([int(seed), setting.columns(), int(run)])
        noise = hashlib.shake_256(name.encode()).digest(8 + (setting.n + 7) // 8)
        self.x = np.unpackbits(np.frombuffer(noise[8:], np.uint8), count=setting.n)
        leading_ones = setting.problem == "leadingones"
        fitness = int(np.minimum.accumulate(self.x).sum() if leading_ones else self.x.sum())
        state = int.from_bytes(noise[:8], "little", signed=True)
        self.progress = kernel.Progress(state, fitness, 0, 0, 0, 0)
        self.algorithm = kernel.Algorithm(
            lam=np.uint64(setting.lam),
            plus=setting.selection == "plus",
            stop_when_sampled=setting.stop == "sampled",
            leading_ones=leading_ones,
            one_bit_noise=setting.noise == "one-bit",
            q=setting.q,
        )
        self.tables = count_tables(setting)
        rows = max(setting.lam + 1, 2 * BLOCK_ROWS)
        capacity = self.tables.most_flips + rows * self.algorithm.one_bit_noise
        self.flips = kernel.Flips(
            row=np.empty(capacity, np.uint32),
            bit=np.empty(capacity, np.uint32),
            # Nearly empty for a usual block, so that a first probe rarely fails.
            seen=np.empty(max(2**13, 2 << capacity.bit_length()), np.uint32),
            latest=np.empty(rows * leading_ones, np.int32),
            previous=np.empty(capacity * leading_ones, np.int32),
        )
        self.gain = np.empty(rows, np.int32)
        self.to_optimum = np.empty(BLOCK_ROWS, np.int32)

    @property
    def finished(self) -> bool:
        return self.progress.fitness == self.x.size

    def advance(self, blocks: int) -> None:
        memory = self.x, self.flips, self.gain, self.to_optimum
        self.progress = kernel.advance(self.progress, blocks, self.algorithm, *memory, *self.tables)
