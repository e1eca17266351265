"""Check Lemmas 6 and 8 to 12 against exact values, at every distance from the optimum.

The lemmas bound the drift, which is the expected progress of one iteration. A clause is one
inequality of a lemma. We replace an o(1) or O(·) term by the finite expression that it stands for
in the paper's proof, and fit no constant.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator

import numpy as np
import pandas as pd
from pandas import DataFrame, Series

from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting, short
from noisy_ea.paper.lemmas.drift import NOISY_GAINS, distance_profile, drift_table, profile_at
from noisy_ea.paper.symbols import (
    BOTH,
    FIGURE_1_LAMBDA,
    LEMMA_12_LAMBDA,
    combined_rate,
    essentials,
    figure1_setting,
    lemma9_jump,
    mutated_given,
)
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.render.numbers import COUNT, EVALUATIONS, RATIO, TEXT, cell
from noisy_ea.render.tables.layouts import Column, Layout

LEMMAS = {
    6: "a constant share of an offspring's apparent gain is real",
    8: "the parent gains a constant share of the best apparent gain",
    9: "the apparent gain is large far from the optimum, if λ ≤ exp(√n)",
    10: "the apparent gain is large enough at medium distances",
    11: "the apparent gain is large enough near the optimum",
    12: "the apparent loss is at most 1/n",
}
SERIES = {
    "lemmas": {
        "exact_only": True,
        "selection": BOTH,
        "sizes": "2^10",
        "q": 1,
        "lambda": LEMMA_12_LAMBDA,
        "algorithms": {
            "paper": {"sizes": [2**k for k in (6, 8, 10, 12, 14, 15)], "lambda": FIGURE_1_LAMBDA},
            # Only from λ = 5504 on does Lemma 9 promise more than one bit.
            "large λ": {"sizes": "2^13", "lambda": "n"},
            "weak noise": {"q": 0.1},
            "weak mutation": {"chi": 0.5},
            "strong mutation": {"chi": 2, "q": 0.5},
        },
    }
}
LEMMA_11_SIZES = (2**6, 2**8, 2**10, 2**14, 2**15, 2**20, 2**40, 2**100)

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


def by_setting(profiles: dict[Setting, DataFrame]) -> DataFrame:
    """Return a row for each clause and setting, at the distance where the clause is tightest.

    `profiles` has the result of `distance_profile` for each setting. A clause holds if its ratio is
    at least 1.
    """
    rows = []
    for setting, profile in profiles.items():
        for lemma, clause, exact, bound in _clauses(setting, profile):
            # Upper bounds come negated, so that every clause reads exact ≥ bound. For those, the
            # ratio is turned upside down, so that it too is at least 1 if the clause holds.
            under_upper_bound = (bound / exact).where(exact < 0, np.inf)
            ratio = (exact / bound).where(bound > 0, under_upper_bound)
            ratio = ratio.clip(upper=1e99).round(DIGITS).to_numpy()
            worst = int(ratio.argmin())
            rows.append(
                {"lemma": lemma, "clause": clause, "cases": len(ratio), "ratio": ratio[worst]}
                | essentials(setting)
                | {"distance": exact.index[worst]}
                | {"exact": abs(exact.iloc[worst]), "bound": abs(bound.iloc[worst])}
            )
    return DataFrame(rows)


def worst_cases(settings: DataFrame) -> DataFrame:
    """Reduce the table of `by_setting` to the tightest setting of each clause."""
    groups = settings.groupby(["lemma", "clause"])
    worst = settings.loc[groups["ratio"].idxmin()].assign(cases=groups["cases"].sum().to_numpy())
    return worst.assign(
        used=worst["clause"] != "probability",
        holds=worst["ratio"] >= 1,
        small_terms=worst["lemma"].map(TREATMENT),
    )


def _clauses(setting: Setting, profile: DataFrame) -> Iterator[tuple[int, str, Series, Series]]:
    """Yield each clause as its lemma, its name, the exact values and their claimed lower bounds."""
    n, lam, q = setting.n, setting.lam, setting.q
    d = profile.index.to_series()
    chances = mutated_given(setting)
    real = chances[True]  # The share of the apparent flips that are true ones.
    hidden = n * chances[False]  # The expected true flips that noise hides, over all n bits.

    parent_undisturbed = (1 - q / n) ** n if setting.parents_compete else 1
    noisy_drift = parent_undisturbed * profile["positive"] - profile["negative"]
    yield 8, f"drift, {setting.selection}", profile["drift"], real * noisy_drift - hidden
    if setting.parents_compete:  # The other lemmas are about the offspring alone.
        return

    possible = {i: profile[f"true_given_{i}"][(i <= d) & (d - i <= n)] for i in NOISY_GAINS}
    promised = [Series(i * real - hidden, exact.index) for i, exact in possible.items()]
    yield 6, "true progress", pd.concat(possible.values()), pd.concat(promised)

    single_flip = _single_flip(setting)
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


def _single_flip(setting: Setting) -> float:
    """Return the chance that exactly one bit of an offspring looks flipped.

    The paper writes it as r exp(−r)(1 − o(1)).
    """
    r = combined_rate(setting.chi, setting.q, setting.n)
    return r * math.exp((setting.n - 1) * math.log1p(-r / setting.n))


def lemma11_at_one(n: int) -> dict:
    """Check Lemma 11's probability clause at distance 1, in the setting of Figure 1."""
    setting = figure1_setting(n)
    exact, bound = profile_at(setting, 1)["looks_better"], _single_flip(setting) / setting.lam
    row = {"n": n, "lambda": setting.lam, "exact": exact, "bound": bound, "ratio": exact / bound}
    return row | {"lambda_squared_over_n": setting.lam**2 / n, "holds": exact >= bound}


def lemma11_probability(largest: float) -> DataFrame:
    """Check Lemma 11's probability clause at several sizes, and around its first failure."""
    sizes = {n for n in LEMMA_11_SIZES if n <= largest}
    if first := _first_failure(min(sizes), int(min(largest, max(LEMMA_11_SIZES)))):
        sizes |= {first - 1, first}
    return DataFrame(map(lemma11_at_one, sorted(sizes)))


def _first_failure(start: int, largest: int) -> int | None:
    """Return the smallest n in the range at which Lemma 11's probability clause fails, if any."""

    def fails(n: int) -> bool:
        return not lemma11_at_one(n)["holds"]

    # While λ stays the same the ratio falls, so only the last n of each λ needs a look.
    while start <= largest:
        lam = lemma11_at_one(start)["lambda"]
        # Since λ = ⌊14 ln n⌋, it next grows at n = exp((λ + 1)/14).
        end = min(max(int(math.exp((lam + 1) / 14)), start), largest)
        if fails(end):
            return start + bisect_left(range(start, end), True, key=fails)
        start = end + 1
    return None


def tabulate(given: Given) -> Tables:
    """Make the tables of the lemmas, and the table of the variable drift bound."""
    profiles = {setting: distance_profile(setting) for setting in given.settings("lemmas")}
    clauses = by_setting(profiles)
    return {
        "lemmas": worst_cases(clauses),
        "lemmas_by_setting": clauses,
        "lemma11_probability": lemma11_probability(given.largest),
        "theorem3_drift": drift_table(profiles, given.mean),
    }


def _used_clause(number: int, worst_cases: DataFrame) -> tuple[bool | None, str]:
    """Judge a lemma by those of its clauses that the theorem's proof uses."""
    used = worst_cases[(worst_cases["lemma"] == number) & worst_cases["used"]]
    if used.empty:
        return None, "None of our distances falls in its range."
    worst = used.loc[used["ratio"].idxmin()]
    holds, ratio, cases = bool(used["holds"].all()), worst["ratio"], f"{worst['cases']:,}"
    if not holds:
        return (
            False,
            f"In one of {cases} cases, the bound is missed by a factor of {1 / ratio:.10g}.",
        )
    times = math.floor(100 * ratio) / 100  # Rounded down, so that "at least" stays true.
    if times == 1:
        evidence = f"The bound holds in all {cases} cases that we tried, and is nearly tight."
    elif number == 12:
        evidence = (
            f"The exact loss is at most 1/{int(times)} of that, at all {cases} distances tried."
        )
    else:
        evidence = (
            f"The exact value is at least {times:g} times what the lemma promises, at all {cases} "
            "distances that we tried."
        )
    if number == 6:
        evidence += " That is no surprise, since it follows from Lemma 5."
    return True, evidence


def _probability_clause(table: DataFrame) -> tuple[bool | None, str]:
    """Judge Lemma 11's probability clause, which the theorem's proof does not use."""
    last = table.iloc[-1]
    if table["holds"].all():  # The clause is asymptotic, so small sizes say nothing for it.
        evidence = f"One bit from the optimum, it holds up to n = {short(int(last['n']))}."
        return (True if last["n"] >= max(LEMMA_11_SIZES) else None), evidence
    return False, (
        "One bit from the optimum, the true chance has the order λ/n. In the first experiment's "
        f"setting, it first falls below the lemma's bound at "
        f"n = {table['n'][~table['holds']].iloc[0]:,}. The theorem's proof does "
        "not use this clause."
    )


def verdicts(tables: Tables) -> Iterator[Verdict]:
    """Yield a verdict on each lemma, and one on Lemma 11's probability clause."""
    for number, says in LEMMAS.items():
        outcome = _used_clause(number, tables["lemmas"])
        yield Verdict(f"lemma{number}", f"Lemma {number}: {says}", *outcome)
        if number == 11:
            outcome = _probability_clause(tables["lemma11_probability"])
            statement = "Lemma 11, its other clause: the chance of a gain has the order 1/λ"
            yield Verdict("lemma11_probability", statement, *outcome)


def _shown_ratio(ratio: float) -> str:
    """Format a ratio, with ten digits if it is so close to 1 that they decide the verdict."""
    return cell(ratio, ".10g" if abs(ratio - 1) < 1e-3 else ".4g")


def _with_shown_ratios(table: DataFrame) -> DataFrame:
    return table.assign(ratio=table["ratio"].map(_shown_ratio))


COLUMNS = {
    "lemma": Column("lemma", COUNT, "its number in the paper"),
    "clause": Column("clause", TEXT, "the quantity that this part of the lemma bounds"),
    "cases": Column("cases", EVALUATIONS, "the distances checked, over all settings"),
    "ratio": Column("ratio", "g", "how the exact value compares with the bound; 1 or more holds"),
    "distance": Column("d", COUNT, "the parent's distance to the optimum"),
    "used": Column("used in proof", TEXT, "whether the main theorem's proof needs it"),
    "holds": Column("holds", TEXT, "whether the ratio is at least 1"),
    "small_terms": Column("o(1) terms", TEXT, "the finite expression that we put in their place"),
    "exact": Column("exact", ".4g", "the chance that the best offspring looks better"),
    "bound": Column("claimed at least", ".4g", "the lemma's bound on that chance"),
    "lambda_squared_over_n": Column("λ²/n", ".4g", "what the ratio comes close to"),
    "drift_bound": Column("drift bound", EVALUATIONS, "its upper bound on the mean evaluations"),
    "bound_over_exact": Column("bound/exact", RATIO, "that bound over the exact mean"),
}
_SAYING = " ".join(f"By Lemma {number}, {says}." for number, says in LEMMAS.items())
TOPIC = Topic(
    name="clauses",
    heading="The lemmas, and errors in the text",
    series=SERIES,
    tabulate=tabulate,
    conclude=verdicts,
    tables={
        "lemmas": Layout(
            "The lemmas, where they are tightest",
            "The drift is the expected progress of one iteration, and the paper's lemmas bound it. "
            f"{_SAYING} We compare each clause with the exact value at every distance.",
            "lemma clause",
            "used cases ratio n lambda distance holds small_terms",
            COLUMNS,
            _with_shown_ratios,
            decides=tuple(f"lemma{number}" for number in LEMMAS),
        ),
        "lemmas_by_setting": Layout(
            "The lemmas in each setting",
            "Each clause of the paper's lemmas on the drift, at its tightest distance.",
            "lemma clause chi q n",
            "lambda distance ratio",
            COLUMNS,
            _with_shown_ratios,
        ),
        "lemma11_probability": Layout(
            "Lemma 11's probability clause",
            "The clause promises that near the optimum, the best offspring looks better than its "
            "parent with a chance of order 1/λ. The proof does not use it. Here the parent lacks "
            "one bit, χ = q = 1 and λ = ⌊14 ln n⌋.",
            "n",
            "lambda exact bound ratio lambda_squared_over_n holds",
            COLUMNS,
            _with_shown_ratios,
            decides=("lemma11_probability",),
        ),
        "theorem3_drift": Layout(
            "The variable drift theorem on the exact drift",
            "That theorem turns the expected progress of an iteration into a bound on the "
            "runtime. The bound must lie above the exact mean, which tests our solver and not the "
            "paper.",
            "selection chi q n",
            "lambda exact_mean drift_bound bound_over_exact",
            COLUMNS,
        ),
    },
    picture=Picture(
        "bit_groups",
        "paper.lemmas.bit_groups",
        "The four groups of bits in the proof of Lemma 6, by their values in the parent and "
        "the noisy offspring.",
    ),
)
