"""Find out whether a run can get stuck for ever.

This looks only at which steps are possible. It computes no probability, so none can underflow to
zero. Each matrix has a row and a column for each number of ones.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from noisy_ea.model.abilities import no_law_for
from noisy_ea.model.setting import Setting
from noisy_ea.support.frozen import frozen

Truths = NDArray[np.bool_]


def never_ends(setting: Setting) -> bool:
    """Return whether a run can reach a state from which no optimum can be reached.

    The mean runtime is then infinite. If no solver can tell, return False.
    """
    if setting.has_stored_value_chain:
        return _optimum_is_locked_out(setting)
    if not setting.has_dense_chain:
        return False
    steps = _possible_steps(setting.from_uniform_start())
    can_end = _closure(steps.T, _optimal(setting))
    return bool((reachable(setting) & ~can_end).any())


def _optimum_is_locked_out(setting: Setting) -> bool:
    """Return whether a parent that keeps its value can look better than the optimum ever does.

    That happens if noise changes every evaluation of the optimum.
    """
    always_disturbed = setting.q == {"one-bit": 1, "bitwise": setting.n}[setting.noise]
    return always_disturbed and not setting.stops_when_sampled and setting.start_distance != 0


def reachable(setting: Setting) -> Truths:
    """Return, for each number of ones, whether a run can reach it from the setting's start."""
    if setting.start_distance is None:
        return np.ones(setting.n + 1, bool)
    start = np.arange(setting.n + 1) == setting.n - setting.start_distance
    return _closure(_possible_steps(setting.from_uniform_start()), start)


def _closure(steps: Truths, first: Truths) -> Truths:
    """Return the states that any number of these steps can reach from the states `first`."""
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
    """Return which steps of the parent have a positive chance.

    Any offspring can be the best one, since all λ may be equal.
    """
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
    """Return which numbers of ones mutation can turn into which others."""
    match setting.mutation:
        case "one-bit":
            return apart == 1
        case "standard" | "heavy-tailed":
            return np.ones(apart.shape, bool)
        case _:
            raise no_law_for("mutation", setting.mutation)


def _possible_looks(setting: Setting, apart: NDArray[np.int64]) -> Truths:
    """Return which numbers of ones noise can make a string seem to have."""
    same = apart == 0
    if setting.is_noise_free:
        return same
    match setting.noise:
        case "one-bit":
            struck = apart == 1 if setting.q == 1 else apart <= 1
        case "bitwise":
            struck = same[::-1] if setting.q == setting.n else np.ones(apart.shape, bool)
        case _:
            raise no_law_for("noise", setting.noise)
    return struck if setting.p == 1 else struck | same
