"""The noisy fitness function that a user's algorithm calls, in plain NumPy."""

import reprlib
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.scores import scores
from noisy_ea.model.setting import Setting
from noisy_ea.support import interrupt
from noisy_ea.support.errors import InputError

Bits = NDArray[np.bool_]


class BudgetSpent(BaseException):
    """Ends a run from inside the user's function, whose `except Exception` does not catch it."""


class Evaluator:
    """One run's problem and noise, and its count of the evaluations."""

    def __init__(self, setting: Setting, budget: int, rng: np.random.Generator) -> None:
        self._setting, self._budget, self._rng = setting, budget, rng
        self._fitness = np.array(scores(setting).digits[0], float)
        self._ranks = np.array(setting.ranks())
        self.top = int(self._ranks.max())
        self.evaluations = 0
        self.is_spent = False
        self.has_sampled_optimum = False  # It is only watched for under `stop: sampled`.

    def evaluate(self, strings: Any) -> Any:
        """Return the noisy fitness of one string, or of each row of a matrix."""
        interrupt.checkpoint()
        bits = as_bits(strings, self._setting.n, "evaluate takes a string, or rows,", most_axes=2)
        rows = bits.reshape(-1, self._setting.n)
        if self.is_spent or self.evaluations + len(rows) > self._budget:
            self.is_spent = True
            raise BudgetSpent
        self.evaluations += len(rows)
        if self._setting.stops_when_sampled and self.top in self._ranks[self._count(rows)]:
            self.has_sampled_optimum = True
        values = self._noisy_fitness(rows)
        return values if bits.ndim == 2 else values[0]

    def rank_of(self, string: Bits) -> int:
        """Return the index of a string's true fitness in `Setting.levels`."""
        return int(self._ranks[self._count(string)])

    def _count(self, bits: Bits) -> Any:
        """Count the ones, or on LeadingOnes the leading ones, along the last axis."""
        if self._setting.problem == "leadingones":
            bits = np.logical_and.accumulate(bits, axis=-1)
        return bits.sum(axis=-1)

    def _noisy_fitness(self, rows: Bits) -> NDArray[np.float64]:
        setting, rng, count = self._setting, self._rng, len(rows)
        match setting.noise:
            case "bitwise":
                flips = rng.random(rows.shape) < setting.q / setting.n
                values = self._fitness[self._count(rows ^ flips)]
            case "one-bit":
                flips = np.zeros_like(rows)
                places = rng.integers(setting.n, size=count)
                flips[np.arange(count), places] = rng.random(count) < setting.q
                values = self._fitness[self._count(rows ^ flips)]
            case "gaussian":
                values = rng.normal(self._fitness[self._count(rows)], setting.q)
            case _:
                assert_never(setting.noise)
        if setting.p == 1:
            return values
        return np.where(rng.random(count) < setting.p, values, self._fitness[self._count(rows)])


def as_bits(given: Any, n: int, demand: str, most_axes: int) -> Bits:
    """Return strings of n bits as booleans, or raise an InputError that begins with `demand`."""
    array = np.asarray(given)
    is_numeric = array.dtype.kind in "biuf"
    if not is_numeric or array.ndim == 0:
        fault = reprlib.repr(given)
    elif array.ndim > most_axes or array.shape[-1] != n:
        fault = f"an array of shape {array.shape}"
    elif array.dtype == bool:
        return array
    elif (others := array[(array != 0) & (array != 1)]).size:
        fault = f"an array that holds {others[0]}"
    else:
        return array.astype(bool)
    raise InputError(f"{demand} of n = {n} booleans or zeros and ones, not {fault}")
