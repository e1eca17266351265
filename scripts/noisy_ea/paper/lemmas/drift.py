"""Compute the exact quantities that the lemmas bound, such as the drift of one iteration.

The drift is the expected decrease of the parent's distance to the optimum.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from pandas import DataFrame, Series
from scipy import special

from noisy_ea import exact
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import essentials, lemma9_jump

if TYPE_CHECKING:
    from noisy_ea.exact.banded.transitions import Steps

# Lemma 6 is checked for these noisy gains. Ten net flips have a probability below 1e-4.
NOISY_GAINS = range(-10, 11)


def distance_profile(setting: Setting) -> DataFrame:
    """Return the drift and related quantities, with a row for each distance from 1 to n."""
    chunks = exact.all_steps(setting, posterior=not setting.parents_compete)
    return pd.concat(_profile(steps, setting.lam) for steps in chunks).sort_index()


def profile_at(setting: Setting, distance: int) -> Series:
    """Return the row of `distance_profile` for one distance, without computing the others."""
    return _profile(exact.laws_at_distance(setting, distance), setting.lam).iloc[0]


def _profile(steps: "Steps", lam: int) -> DataFrame:
    winner = steps.noisy_winner
    gain = exact.progress_axis(winner)
    # Lemma 9 has no meaning for a λ so small that ln ln λ is not positive.
    jump = lemma9_jump(lam) if lam > 2 else 1
    gains = NOISY_GAINS if len(steps.true_given_noisy) else ()
    return DataFrame(
        {
            "drift": (steps.parent * exact.progress_axis(steps.parent)).sum(axis=1),
            "positive": (winner * gain)[:, gain > 0].sum(axis=1),  # Δ⁺
            "negative": (winner * -gain)[:, gain < 0].sum(axis=1),  # Δ⁻
            "looks_better": winner[:, gain >= 1].sum(axis=1),
            "looks_a_jump_better": winner[:, gain >= jump].sum(axis=1),
        }
        | {f"true_given_{i}": steps.true_given_noisy[:, len(gain) // 2 + i] for i in gains},
        index=steps.distances,
    )


def variable_drift_bound(drift: np.ndarray) -> float:
    """Return the variable drift theorem's bound on the mean iterations from a uniform start.

    `drift[0]` is the drift at distance 1. The bound is infinite unless all drifts are positive.
    """
    n = len(drift)
    # The theorem wants an increasing function below the drift; this is the greatest.
    h = np.minimum.accumulate(drift[::-1])[::-1]
    start_at_least = special.betainc(np.arange(1, n + 1), np.arange(n, 0, -1), 0.5)
    return float((start_at_least / h).sum()) if h[0] > 0 else np.inf


def drift_table(profiles: dict[Setting, DataFrame], mean: Callable[[Setting], float]) -> DataFrame:
    """Set the variable drift theorem's bound, from the exact drift, beside the exact mean."""
    table = DataFrame(
        essentials(setting)
        | {
            "exact_mean": mean(setting),
            "drift_bound": variable_drift_bound(profile["drift"].to_numpy())
            * setting.evaluations_per_iteration,
        }
        for setting, profile in profiles.items()
    )
    return table.assign(bound_over_exact=table["drift_bound"] / table["exact_mean"])
