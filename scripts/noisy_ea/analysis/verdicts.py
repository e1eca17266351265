"""What a verdict is, and the one that every study gets: do simulation and solver agree?"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, FEWEST_RUNS, POWER, WRONG_BY, chi_squared, power
from noisy_ea.model.keys import KEYS

WORDS = {True: "reproduced", False: "not reproduced", None: "not tested"}
SELF_CHECK = "simulation"
# The share of its level that our check of ourselves spends on Markov's inequality.
MARKOVS_SHARE = 0.1
# An exact mean is only this accurate, so no smaller deviation can be held against it.
ACCURACY = 1e-9


class Verdict(NamedTuple):
    claim: str
    statement: str
    holds: bool | None  # None: not tested.
    evidence: str


def verdict_table(verdicts: Iterable[Verdict]) -> DataFrame:
    return DataFrame(
        {"claim": claim, "verdict": WORDS[holds], "evidence": evidence, "statement": statement}
        for claim, statement, holds, evidence in verdicts
    )


def self_check_in_words(verdict: str, evidence: str) -> str:
    sentences = {
        WORDS[True]: "Simulation and exact values agree",
        WORDS[False]: "Simulation and exact values differ by more than chance would explain",
        WORDS[None]: "Simulation and exact values were not tested against each other",
    }
    return f"{sentences[verdict]} ({evidence})."


def power_of(runs: Series, mean: Series, sd: Series, level: float) -> float:
    return power(WRONG_BY * mean / sd * np.sqrt(runs), level)


def weigh(passed: bool, chance: float, evidence: str) -> tuple[bool | None, str]:
    """A failure stands. A pass counts only if a wrong model would probably have failed."""
    if passed and chance < POWER:
        noticed = f"runtimes off by {WRONG_BY:.0%} would be noticed only {chance:.0%} of the time"
        return None, f"too few runs: {noticed}; {evidence}"
    return passed, evidence


def simulation_agrees(runtimes: DataFrame) -> Verdict:
    statement = "Our simulation agrees with our exact values"
    # Equal settings share their runs, so they count once.
    points = runtimes.dropna(subset="z").sort_values("runs", ascending=False, kind="stable")
    points = points[points["runs"] >= FEWEST_RUNS].drop_duplicates(list(KEYS))
    if points.empty:
        evidence = f"no setting has both {FEWEST_RUNS} runs, all finished, and an exact value"
        return Verdict(SELF_CHECK, statement, None, evidence)
    test = agreement_test(points)
    evidence = "χ² = {chi_squared:.1f} on {points} settings, p = {p:.2g}".format(**test)
    # Runtimes that are too long by a share deviate more by that share, which the test allows for.
    spread, level = (1 + WRONG_BY) * _least_sd(points), (1 - MARKOVS_SHARE) * ALPHA
    chance = power_of(points["runs"], points["exact_mean"], spread, level)
    return Verdict(SELF_CHECK, statement, *weigh(bool(test["p"] >= ALPHA), chance, evidence))


def agreement_test(points: DataFrame) -> dict[str, float]:
    """Simulated against exact means, for runtimes of any shape.

    A rare long run moves a mean by many exact standard errors, but raises the sample's deviation
    with it. So the χ² test takes the larger of the two deviations. That would excuse a single
    absurd run, which Markov's inequality on the plain z-scores catches.
    """
    runs, exact_sd = points["runs"], _least_sd(points)
    miss = (points["mean"] - points["exact_mean"]) * np.sqrt(runs)
    test = chi_squared(miss / np.maximum(exact_sd, points["sd"] * np.sqrt(runs / (runs - 1))))
    markov = len(points) / max(float(((miss / exact_sd) ** 2).sum()), 1)
    return test | {"p": min(test["p"] / (1 - MARKOVS_SHARE), markov / MARKOVS_SHARE, 1)}


def _least_sd(points: DataFrame) -> Series:
    return np.maximum(points["exact_sd"], ACCURACY * points["exact_mean"])
