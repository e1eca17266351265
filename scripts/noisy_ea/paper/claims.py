"""A verdict on each claim, from the tables alone. docs/method.md gives the rules in words."""

from collections.abc import Mapping

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import ALPHA, chi_squared, critical_z
from noisy_ea.paper.theorem import MOST_SLOPE

REPRODUCED, NOT_REPRODUCED, NOT_TESTED = "reproduced", "not reproduced", "not tested"
# "Hardly differ" is taken as means within 5%, a third of the runs' own spread in Figure 1.
MARGIN = 0.05
# Below these sizes, as in a quick look, nothing asymptotic is judged.
THEOREM_SIZE = 2**18
BEYOND_THE_PAPER = 2048

# True for reproduced, False for not reproduced, None for not tested; then the evidence.
Finding = tuple[bool | None, str]
LEMMAS = {
    6: "a constant share of noisy progress is real",
    8: "the true drift is bounded by the noisy drift",
    9: "positive drift at large distances",
    10: "positive drift at medium distances",
    11: "positive drift at small distances",
    12: "negative drift is at most 1/n",
}


def claims(tables: Mapping[str, DataFrame]) -> DataFrame:
    """The paper's claims if its tables are there, and always our own check of the simulator."""
    findings = _paper_findings(tables) if "comparison" in tables else []
    findings.append(
        (
            "simulation",
            "Our simulation agrees with our exact values",
            simulation(tables["runtimes"]),
        )
    )
    words = {True: REPRODUCED, False: NOT_REPRODUCED, None: NOT_TESTED}
    return DataFrame(
        {"claim": claim, "verdict": words[holds], "evidence": evidence, "statement": statement}
        for claim, statement, (holds, evidence) in findings
    )


def _paper_findings(tables: Mapping[str, DataFrame]) -> list[tuple[str, str, Finding]]:
    points, tests = tables["comparison"], tables["comparison_tests"]
    return [
        ("figure1", "Figure 1: plus and comma at q = 1", figure("figure1", points, tests)),
        ("figure2", "Figure 2: plus and (1+1) at q = 0.01", figure("figure2", points, tests)),
        (
            "theorem3",
            "Theorem 3: E[T] = O(n log n + nλ log log λ / log λ)",
            theorem(tables["theorem3_criterion"], tables["theorem3_drift"]),
        ),
        ("lemma5", "Lemma 5: the probabilities of Table 1", lemma5(tables["lemma5"])),
        *(
            (f"lemma{number}", f"Lemma {number}: {says}", lemma(number, tables["lemmas"]))
            for number, says in LEMMAS.items()
        ),
        ("plus_comma_alike", "Plus and comma hardly differ", alike(tables["plus_over_comma"])),
        (
            "one_plus_one_worse",
            "The (1+1) EA is worse from n = 64",
            worse(tables["one_plus_one_over_plus"]),
        ),
        (
            "one_plus_one_superpolynomial",
            "The (1+1) EA's runtime is super-polynomial",
            superpolynomial(tables["one_plus_one_growth"]),
        ),
    ]


def figure(name: str, comparison: DataFrame, tests: DataFrame) -> Finding:
    points, tests = comparison[comparison["experiment"] == name], tests[tests["figure"] == name]
    if tests.empty:
        return None, "no finished simulation has the paper's n, λ, χ and q"
    simulated, worst = points.dropna(subset="simulated_mean"), tests.loc[tests["p"].idxmin()]
    return bool(tests["passed"].all()), (
        f"{len(simulated)} of {len(points)} points, {simulated['simulated_runs'].min():.0f} runs "
        f"each; {tests['passed'].sum()} of {len(tests)} tests pass, least p = {worst['p']:.2g} "
        f"({worst['test']})"
    )


def theorem(criterion: DataFrame, drift: DataFrame) -> Finding:
    if criterion["n"].max() < THEOREM_SIZE:
        return None, f"sizes end at n = {criterion['n'].max()}; the check needs {THEOREM_SIZE}"
    is_control = criterion["table"] == "controls"
    bounded = criterion["outcome"][~is_control] == "bounded"
    unbounded = criterion["outcome"][is_control] == "unbounded"
    above = drift["bound_over_exact"].between(1, np.inf, inclusive="left")
    steepest = criterion[~is_control].filter(like="slope").max(axis=None)
    return bool(bounded.all() and unbounded.all() and above.all()), (
        f"{bounded.sum()} of {len(bounded)} series bounded (steepest slope {steepest:.2f}, limit "
        f"{MOST_SLOPE}); {unbounded.sum()} of {len(unbounded)} controls unbounded; drift bound "
        f"holds in {above.sum()} of {len(above)} settings; finite n supports but cannot prove it"
    )


def lemma5(table1: DataFrame) -> Finding:
    return bool(table1["holds"].all()), (
        f"{table1['holds'].sum()} of {len(table1)} simulated frequencies fit, largest "
        f"|z| = {table1['z'].abs().max():.2f}"
    )


def lemma(number: int, worst_cases: DataFrame) -> Finding:
    used = worst_cases[(worst_cases["lemma"] == number) & worst_cases["used"]]
    if used.empty:
        return None, "no distance falls in its range"
    worst = used.loc[used["ratio"].idxmin()]
    digits = 10 if abs(worst["ratio"] - 1) < 1e-3 else 4
    return bool(used["holds"].all()), (
        f"worst ratio {worst['ratio']:.{digits}g} (1 or more holds) in {worst['cases']} cases"
    )


def alike(ratios: DataFrame) -> Finding:
    """Two one-sided tests on the mean log ratio, and the exact ratio at every size."""
    if ratios["log_error"].isna().all():
        return None, "needs several runs of both algorithms at one of the paper's settings"
    centre = np.log(ratios["simulated_ratio"]).mean()
    half = critical_z(ALPHA) * np.sqrt((ratios["log_error"] ** 2).sum()) / len(ratios)
    low, high = np.expm1([centre - half, centre + half])
    exact = ratios["exact_ratio"] - 1
    evidence = (
        f"plus takes {exact.min():+.1%} to {exact.max():+.1%} exactly; simulated {low:+.1%} to "
        f"{high:+.1%} ({1 - 2 * ALPHA:.0%} interval), against a margin of ±{MARGIN:.0%}"
    )
    if exact.abs().max() >= MARGIN or low >= MARGIN or high <= -MARGIN:
        return False, evidence
    if low > -MARGIN and high < MARGIN:
        return True, evidence
    return None, f"too few runs to tell: {evidence}"


def worse(ratios: DataFrame) -> Finding:
    """Every size must pass its own one-sided test, which needs no allowance for their number."""
    if not (ratios["n"] == 64).any():
        return None, "needs both algorithms at the paper's setting for n = 64"
    exact, p = ratios["exact_ratio"], ratios["p_slower"]
    evidence = (
        f"exactly {exact.min():.3g} to {exact.max():.3g} times as slow up to "
        f"n = {ratios['n'].max()}; in simulation, largest one-sided p = {p.max():.2g}"
    )
    if (exact <= 1).any() or (1 - p < ALPHA / len(p)).any():
        return False, evidence
    return (True, evidence) if (p < ALPHA).all() else (None, f"too few runs to tell: {evidence}")


def superpolynomial(growth: DataFrame) -> Finding:
    """A polynomial's local exponent settles. This one must rise, and by more at every step."""
    if growth["n"].max() < BEYOND_THE_PAPER:
        return None, f"sizes end at n = {growth['n'].max()}; the check needs {BEYOND_THE_PAPER}"
    exponents = growth["exponent"].dropna()
    rises = exponents.diff().dropna()
    beyond = growth[growth["n"] >= BEYOND_THE_PAPER]
    values = ", ".join(f"{row.exact_mean:.2g} at n = {row.n}" for row in beyond.itertuples())
    return bool((rises > 0).all() and rises.is_monotonic_increasing), (
        f"the local exponent goes from {exponents.iloc[0]:.1f} to {exponents.iloc[-1]:.1f}; "
        f"exact evaluations: {values}"
    )


def simulation(runtimes: DataFrame) -> Finding:
    # Equal settings share their runs, so they count once.
    setting = ["selection", "n", "lambda", "chi", "q", "stop", "noise"]
    test = chi_squared(runtimes.dropna(subset="z").drop_duplicates(setting)["z"])
    if not test["points"]:
        return None, "no setting has both finished runs and an exact value"
    evidence = "χ² = {chi_squared:.1f} on {points} settings, p = {p:.2g}".format(**test)
    return bool(test["p"] >= ALPHA), evidence
