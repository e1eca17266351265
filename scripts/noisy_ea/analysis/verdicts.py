"""Verdicts on claims, and the one that every study gets: whether simulation and solver agree."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, FEWEST_RUNS, POWER, WRONG_BY, chi_squared, power
from noisy_ea.model.keys import KEYS

# The values in claims.csv. `verdict_in_words` has those for people.
WORDS = {True: "reproduced", False: "not reproduced", None: "not tested"}
SELF_CHECK = "simulation"
# These claims are judged by a study's own runs. All others of the paper are mathematical, and are
# judged at fixed settings, whatever the study is.
EXPERIMENTAL = ("figure1", "figure2", "plus_comma_alike", "one_plus_one_worse")
# If this claim fails, the tables hold a counterexample.
REFUTABLE = "lemma11_probability"
# `agreement_test` spends this share of its level on Markov's inequality.
MARKOVS_SHARE = 0.1
# An exact mean is only this accurate, so no smaller deviation can be held against it.
ACCURACY = 1e-9


class Verdict(NamedTuple):
    """Whether a claim holds, with the evidence in words."""

    claim: str
    statement: str
    holds: bool | None  # None: not tested.
    evidence: str  # In whole sentences.


def verdict_table(verdicts: Iterable[Verdict]) -> DataFrame:
    return DataFrame(
        {"claim": claim, "verdict": WORDS[holds], "evidence": evidence, "statement": statement}
        for claim, statement, holds, evidence in verdicts
    )


def verdict_in_words(claim: str, verdict: str) -> str:
    """Word a verdict of claims.csv for people: a computation cannot reproduce a theorem."""
    if claim in (*EXPERIMENTAL, SELF_CHECK):
        return verdict
    failure = "false as stated" if claim == REFUTABLE else "not supported"
    return {WORDS[True]: "supported", WORDS[False]: failure, WORDS[None]: WORDS[None]}[verdict]


def self_check_in_words(verdict: str, evidence: str) -> str:
    """Return a sentence that says whether the simulation agrees with the exact values."""
    sentences = {
        WORDS[True]: "Simulation and exact values agree",
        WORDS[False]: "Simulation and exact values differ by more than chance would explain",
        WORDS[None]: "We cannot tell whether simulation and exact values agree",
    }
    return f"{sentences[verdict]}. {evidence}"


def power_of(runs: Series, mean: Series, sd: Series, level: float) -> float:
    """Return the chance that the χ² test detects means that are all off by the share WRONG_BY."""
    return power(WRONG_BY * mean / sd * np.sqrt(runs), level)


def weigh(passed: bool, chance: float, evidence: str) -> tuple[bool | None, str]:
    """Return a test's outcome and evidence, or None as the outcome if it passed with low power.

    A failure always counts. A pass counts only if a wrong model would probably have failed, and
    `chance` is that probability.
    """
    if passed and chance < POWER:
        noticed = f"runtimes off by {WRONG_BY:.0%} would be noticed only {chance:.0%} of the time"
        return None, f"There are too few runs: {noticed}. {evidence}"
    return passed, evidence


def simulation_agrees(runtimes: DataFrame) -> Verdict:
    """Judge whether the simulated means agree with the exact ones."""
    statement = "Our simulation agrees with our exact values"
    # Equal settings share their runs, so they count once.
    points = runtimes.dropna(subset="z").sort_values("runs", ascending=False, kind="stable")
    points = points[points["runs"] >= FEWEST_RUNS].drop_duplicates(list(KEYS))
    if points.empty:
        evidence = f"No setting has both {FEWEST_RUNS} runs, all finished, and an exact value"
        if runtimes["heavy_tail"].any():
            evidence += ", apart from those whose heavy tail makes the mean of a sample unreliable"
        return Verdict(SELF_CHECK, statement, None, f"{evidence}.")
    test = agreement_test(points)
    evidence = "A chi-squared test over {points} settings gives p = {p:.2g}.".format(**test)
    if test["markov_p"] < MARKOVS_SHARE * ALPHA:
        bound = test["markov_p"]
        evidence += f" With the exact deviations alone, Markov's inequality gives p ≤ {bound:.2g}."
    # If all runtimes are too long by some share, their deviation grows by that share too.
    spread, level = (1 + WRONG_BY) * _resolvable_sd(points), (1 - MARKOVS_SHARE) * ALPHA
    chance = power_of(points["runs"], points["exact_mean"], spread, level)
    return Verdict(
        SELF_CHECK, statement, *weigh(bool(test["combined_p"] >= ALPHA), chance, evidence)
    )


def agreement_test(points: DataFrame) -> dict[str, float]:
    """Test the simulated against the exact means, without assuming a shape of the distribution.

    A rare long run moves a mean by many exact standard errors, but also raises the sample's
    deviation. So the χ² test takes the larger of the two deviations. That alone would excuse a
    single absurd run, so Markov's inequality is also applied to the plain z-scores.

    In the result, `p` belongs to the χ² statistic, and `combined_p` is adjusted for both tests.
    """
    runs, exact_sd = points["runs"], _resolvable_sd(points)
    miss = (points["mean"] - points["exact_mean"]) * np.sqrt(runs)
    test = chi_squared(miss / np.maximum(exact_sd, points["sd"] * np.sqrt(runs / (runs - 1))))
    markov = len(points) / max(float(((miss / exact_sd) ** 2).sum()), 1)
    combined = min(test["p"] / (1 - MARKOVS_SHARE), markov / MARKOVS_SHARE, 1)
    return test | {"markov_p": markov, "combined_p": combined}


def _resolvable_sd(points: DataFrame) -> Series:
    """Return the exact deviations, raised to at least the error of the exact means."""
    return np.maximum(points["exact_sd"], ACCURACY * points["exact_mean"])
