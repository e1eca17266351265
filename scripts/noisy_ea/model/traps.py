"""Which numbers of ones a run can reach. No chance is computed, so none can underflow to zero.

All of this is for settings with a dense chain. Matrices have a row for each number of ones.
"""

from functools import lru_cache
from typing import assert_never

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

Truths = NDArray[np.bool_]


def never_ends(setting: Setting) -> bool:
    """Whether a run can reach a trap, which makes its mean infinite. False if nothing shows it."""
    if not setting.has_dense_chain:
        return False
    steps = _possible_steps(setting.from_uniform_start())
    can_end = _closure(steps.T, _optimal(setting))
    return bool((reachable(setting) & ~can_end).any())


def reachable(setting: Setting) -> Truths:
    if setting.start_distance is None:
        return np.ones(setting.n + 1, bool)
    start = np.arange(setting.n + 1) == setting.n - setting.start_distance
    return _closure(_possible_steps(setting.from_uniform_start()), start)


def _closure(steps: Truths, first: Truths) -> Truths:
    found, new = first, first
    while new.any():
        new = steps[new].any(axis=0) & ~found
        found = found | new
    return found


def _optimal(setting: Setting) -> Truths:
    rank = np.array(setting.ranks())
    return rank == rank.max()


@lru_cache(maxsize=2)
def _possible_steps(setting: Setting) -> Truths:
    """The steps that have a positive chance. Any offspring can win, since all may be alike."""
    ones, rank, optimal = np.arange(setting.n + 1), np.array(setting.ranks()), _optimal(setting)
    apart = np.abs(ones - ones[:, None])
    steps = _possible_mutations(setting, apart)
    if setting.parents_compete:
        looks = _possible_looks(setting, apart)
        best = np.where(looks, rank, rank.min()).max(axis=1)
        worst = np.where(looks, rank, rank.max()).min(axis=1)
        steps &= (best >= worst[:, None]) | (optimal & setting.stops_when_sampled)
    steps[optimal] = False
    return frozen(steps)


def _possible_mutations(setting: Setting, apart: NDArray[np.int64]) -> Truths:
    match setting.mutation:
        case "one-bit":
            return apart == 1
        case "standard" | "heavy-tailed":
            return np.ones(apart.shape, bool)
        case _:
            assert_never(setting.mutation)


def _possible_looks(setting: Setting, apart: NDArray[np.int64]) -> Truths:
    same = apart == 0
    if setting.is_noise_free:
        return same
    match setting.noise:
        case "one-bit":
            struck = apart == 1 if setting.q == 1 else apart <= 1
        case "bitwise":
            struck = same[::-1] if setting.q == setting.n else np.ones(apart.shape, bool)
        case "gaussian":
            raise NotImplementedError("the dense chain has no law for it")
        case _:
            assert_never(setting.noise)
    return struck if setting.p == 1 else struck | same
