"""One iteration at every distance, in the paper's terms, and the variable drift bound."""

import numpy as np
import pandas as pd
from pandas import DataFrame
from scipy import special

from noisy_ea.exact.solver import all_steps, expected_progress, progress_axis
from noisy_ea.exact.transitions import Steps
from noisy_ea.setting import Setting

# Lemma 6 is checked for these noisy gains. Ten net flips have a probability below 1e-4.
NOISY_GAINS = range(-10, 11)


def lemma9_jump(lam: int) -> int:
    return int(np.log(lam) / (2 * np.log(np.log(lam))))


def distance_profile(setting: Setting) -> DataFrame:
    """Exact quantities, indexed by the distance from 1 to n."""
    jump = lemma9_jump(setting.lam)
    return pd.concat(_profile(s, jump) for s in all_steps(setting, posterior=True)).sort_index()


def _profile(steps: Steps, jump: int) -> DataFrame:
    winner = steps.noisy_winner
    gain = progress_axis(winner)
    return DataFrame(
        {
            "drift": expected_progress(steps.parent),
            "positive": (winner * gain)[:, gain > 0].sum(axis=1),  # Δ⁺
            "negative": (winner * -gain)[:, gain < 0].sum(axis=1),  # Δ⁻
            "looks_better": winner[:, gain >= 1].sum(axis=1),
            "looks_a_jump_better": winner[:, gain >= jump].sum(axis=1),
        }
        | {f"true_given_{i}": steps.true_given_noisy[:, len(gain) // 2 + i] for i in NOISY_GAINS},
        index=steps.distances,
    )


def variable_drift_bound(drift: np.ndarray) -> float:
    """Iterations from a uniform start, by the variable drift theorem. drift[0] is for d = 1."""
    n = len(drift)
    # The theorem wants an increasing function below the drift; this is the greatest.
    h = np.minimum.accumulate(drift[::-1])[::-1]
    start_at_least = special.betainc(np.arange(1, n + 1), np.arange(n, 0, -1), 0.5)
    return float((start_at_least / h).sum()) if h[0] > 0 else np.inf


def drift_table(profiles: dict[Setting, DataFrame], means: dict[Setting, float]) -> DataFrame:
    """The proof's route with no estimate left in it, against the exact expectation."""
    table = DataFrame(
        setting.columns()
        | {
            "exact_mean": means[setting],
            "drift_bound": variable_drift_bound(profile["drift"].to_numpy())
            * setting.evaluations_per_iteration,
        }
        for setting, profile in profiles.items()
    ).drop(columns=["stop", "noise", "problem"])
    return table.assign(bound_over_exact=table["drift_bound"] / table["exact_mean"])
