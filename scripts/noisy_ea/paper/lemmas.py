"""Lemmas 5, 6 and 8 to 12, against exact quantities and simulated frequencies.

An o(1) or O(·) term is replaced by the finite expression that it abbreviates in the proof. No
constant is fitted.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, critical_z
from noisy_ea.paper.drift import NOISY_GAINS, lemma9_jump
from noisy_ea.setting import Setting
from noisy_ea.simulation.runner import count_flipped_bits

# The solver's accuracy. Rounding to it also settles ties alike on every machine.
DIGITS = 9
TABLE_1 = "χ/(q+χ) and qχ/n² are Table 1's exact entries"
SINGLE_FLIP = "exp(−r)(1 − o(1)) is (1 − r/n)^(n−1)"
TREATMENT = {
    6: TABLE_1,
    8: f"{TABLE_1}; exp(−q)(1 − o(1)) is (1 − q/n)^n",
    9: "none; taken as it stands at finite λ",
    10: SINGLE_FLIP,
    11: SINGLE_FLIP,
    12: "dropped from C",
}


def combined_rate(chi: float, q: float, n: int) -> float:
    """The r for which mutation followed by noise is one mutation of rate r/n (Section 4)."""
    return chi + q - 2 * q * chi / n


def mutated_given(setting: Setting) -> dict[bool, float]:
    """Table 1: the chance that a bit was mutated, given whether it differs after the noise."""
    mutation, noise = setting.chi / setting.n, setting.q / setting.n
    differs = combined_rate(setting.chi, setting.q, setting.n) / setting.n
    return {False: mutation * noise / (1 - differs), True: mutation * (1 - noise) / differs}


def table1(settings: list[Setting], seed: int) -> DataFrame:
    """Lemma 5's probabilities against the bits that the simulator flips in one iteration."""
    rows = []
    for setting in settings:
        counts = count_flipped_bits(setting, seed)
        for mutated in (False, True):
            for differs, chance in mutated_given(setting).items():
                bits = counts[False, differs] + counts[True, not differs]
                rows.append(
                    {"n": setting.n, "chi": setting.chi, "q": setting.q}
                    | {"true_bit": "differs" if mutated else "same"}
                    | {"noisy_bit": "differs" if differs else "same", "bits": bits}
                    | {"probability": chance if mutated else 1 - chance}
                    | {"frequency": counts[mutated, mutated != differs] / bits}
                )
    table = DataFrame(rows)
    p = table["probability"]
    table["z"] = (table["frequency"] - p) / np.sqrt(p * (1 - p) / table["bits"])
    # Rows come in complementary pairs, and each pair is one two-sided test.
    return table.assign(holds=table["z"].abs() <= critical_z(ALPHA / len(table)))


def by_setting(profiles: dict[Setting, DataFrame]) -> DataFrame:
    """Each clause at its worst distance. A ratio of at least 1 means that it holds."""
    rows = []
    for setting, profile in profiles.items():
        for lemma, clause, exact, bound in _clauses(setting, profile):
            # Upper bounds come negated, so that every clause reads exact ≥ bound.
            ratio = (exact / bound).where(bound > 0, (bound / exact).where(exact < 0, np.inf))
            ratio = ratio.clip(upper=1e99).round(DIGITS).to_numpy()
            worst = int(ratio.argmin())
            rows.append(
                {"lemma": lemma, "clause": clause, "cases": len(ratio), "ratio": ratio[worst]}
                | {key: setting.columns()[key] for key in ("selection", "n", "lambda", "chi", "q")}
                | {"distance": exact.index[worst]}
                | {"exact": abs(exact.iloc[worst]), "bound": abs(bound.iloc[worst])}
            )
    return DataFrame(rows)


def worst_cases(settings: DataFrame) -> DataFrame:
    groups = settings.groupby(["lemma", "clause"])
    worst = settings.loc[groups["ratio"].idxmin()].assign(cases=groups["cases"].sum().to_numpy())
    return worst.assign(
        used=worst["clause"] != "probability",
        holds=worst["ratio"] >= 1,
        small_terms=worst["lemma"].map(TREATMENT),
    )


def _clauses(setting: Setting, profile: DataFrame) -> Iterator[tuple[int, str, Series, Series]]:
    n, lam, q = setting.n, setting.lam, setting.q
    d = profile.index.to_series()
    chances = mutated_given(setting)
    real, hidden = chances[True], n * chances[False]

    possible = {i: profile[f"true_given_{i}"][(i <= d) & (d - i <= n)] for i in NOISY_GAINS}
    promised = [Series(i * real - hidden, exact.index) for i, exact in possible.items()]
    yield 6, "true progress", pd.concat(possible.values()), pd.concat(promised)

    parent_undisturbed = (1 - q / n) ** n if setting.selection == "plus" else 1
    noisy_drift = parent_undisturbed * profile["positive"] - profile["negative"]
    yield 8, "drift", profile["drift"], real * noisy_drift - hidden

    r = combined_rate(setting.chi, q, n)
    single_flip = r * (1 - r / n) ** (n - 1)
    far, near = d >= n / np.log(lam), d <= n / lam
    between = (d >= n / lam) & (d <= n / np.log(lam))
    for lemma, clause, where, column, bound in (
        (9, "probability", far, "looks_a_jump_better", 1 / 4),
        (9, "positive drift", far, "positive", lemma9_jump(lam) / 4),
        (10, "probability", between, "looks_better", single_flip / lam),
        (10, "positive drift", between, "positive", single_flip / 2),
        (11, "probability", near, "looks_better", single_flip / lam),
        (11, "positive drift", near, "positive", single_flip * lam * d / (2 * n)),
    ):
        if where.any():
            yield lemma, clause, profile[column][where], Series(bound, d.index)[where]
    yield 12, "negative drift", -profile["negative"], Series(-1 / n, d.index)
