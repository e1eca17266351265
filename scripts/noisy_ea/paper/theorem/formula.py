"""Decide the verdict on Theorem 3, by testing a formula for the runtime against exact values.

The formula is in theory/runtime_formula.py. Its value with noise is (χ+q)/χ times its value for a
noise-free run at the mutation rate (χ+q)/n. So wherever it holds, noise costs only a constant
factor over a noise-free runtime, and Doerr and Künnemann proved that this has the theorem's order.
"""

import math
from collections.abc import Iterator

from pandas import DataFrame

from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.exact.runtime import CHAIN
from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import MAX_N
from noisy_ea.model.setting import Setting, short
from noisy_ea.paper.symbols import BOTH, essentials, figure1_setting, lambda_suffices, sharp_form
from noisy_ea.paper.theorem.grid import SMALLEST_EXPONENT, corners, draw_chain_grid, draw_grid
from noisy_ea.paper.theorem.layouts import CRITERION, FORMULA
from noisy_ea.pipeline.topic import Given, Scope, Topic
from noisy_ea.render.pages.prose import miss_at_most, power_of_two
from noisy_ea.theory.runtime_formula import first_term, second_term

# Any fixed tolerance would do, since the theorem allows any constant factor.
TOLERANCE = 0.01
# An error is given to this many decimals, which is the solver's accuracy.
DECIMALS = 6
FIGURE_1_EXPONENTS = (14, 16, 18, 24, 40, 100, 250, 1000)
CONTROL_EXPONENTS = (20, 64, 250, 1000)

RIGHT, BELOW = "the formula", "the formula at λ = ⌊5 ln n⌋"
# For each wrong model, the column that holds the exact runtime divided by its prediction.
WRONG = {
    "exp(χ) for exp(r)": "ratio_exp_chi",
    "no factor r/χ": "ratio_no_factor",
    "no b(λ)": "ratio_no_b",
}


def settings(seed: int, largest: float) -> Iterator[tuple[str, Setting]]:
    """Yield the settings of the test up to n = `largest`, each with the name of its series."""

    def logarithmic(factor: int, exponents: tuple[int, ...]) -> list[Setting]:
        return [figure1_setting(2**exponent, s, factor) for s in BOTH for exponent in exponents]

    for series, members in (
        ("grid", draw_grid(seed)),
        ("Figure 1", logarithmic(14, FIGURE_1_EXPONENTS)),
        ("below the threshold", logarithmic(5, CONTROL_EXPONENTS)),
        ("chain grid", draw_chain_grid(seed)),
        ("corners", corners()),
    ):
        yield from ((series, setting) for setting in members if setting.n <= largest)


def also_solves(scope: Scope) -> list[Setting]:
    """Return the settings of the test, so that they are solved in advance."""
    return [setting for _, setting in settings(scope.seed, scope.largest)]


def compare(setting: Setting, iterations: float) -> dict[str, object]:
    """Return the exact mean iterations divided by the formula, and by each wrong model.

    Everything is divided by n first, so that nothing overflows at n = 2^1000.
    """
    n, lam, chi, q = setting.n, setting.lam, setting.chi, setting.q
    exact, first, second = iterations / n, first_term(n, lam, chi, q), second_term(lam, chi, q)
    return essentials(setting) | {
        "inside": lambda_suffices(setting),
        "iterations": iterations,
        "formula": n * (first + second),
        "ratio": exact / (first + second),
        "ratio_exp_chi": exact / (first * math.exp(-q) + second),
        "ratio_no_factor": exact / ((first + second) * chi / (chi + q)),
        "ratio_no_b": exact / first,
        "over_sharp_form": exact * setting.evaluations_per_iteration / sharp_form(setting),
    }


def criterion(rows: DataFrame) -> DataFrame:
    """Test for each model whether the exact mean is within the tolerance at every setting."""
    inside = rows["inside"].astype(bool)
    ratios = {RIGHT: rows["ratio"][inside]}
    ratios |= {model: rows[column][inside] for model, column in WRONG.items()}
    ratios[BELOW] = rows["ratio"][~inside]
    table = []
    for model, ratio in ratios.items():
        miss = (ratio.astype(float) - 1).abs()
        within = int((miss <= TOLERANCE).sum())
        by_chain = rows["method"][miss.index] == CHAIN
        outcome = "accepted" if within == len(miss) else "rejected"
        table.append(
            {
                "model": model,
                "control": model != RIGHT,
                "settings": len(miss),
                "within": within,
                "worst_miss": round(miss.max(), DECIMALS),
                "outcome": outcome if len(miss) else "no settings",
                "chain_settings": int(by_chain.sum()),
                "chain_worst_miss": round(miss[by_chain].max(), DECIMALS),
                "integral_settings": int((~by_chain).sum()),
                "integral_worst_miss": round(miss[~by_chain].max(), DECIMALS),
            }
        )
    return DataFrame(table)


def tabulate(given: Given) -> Tables:
    """Make the table of the settings and the table of each model's outcome."""
    rows = DataFrame(
        [
            {"series": series}
            | compare(setting, given.solve(setting).mean_iterations)
            | {"method": given.solve(setting).method}
            for series, setting in settings(given.seed, given.largest)
        ],
        # Under `max_size` there may be no row.
        columns=["series", *compare(Setting("plus", 2, 1), 1), "method"],
    )
    return {"theorem3_formula": rows, "theorem3_criterion": criterion(rows)}


def largest_by_chain(rows: DataFrame) -> int:
    """Return the largest n of the test at which the Markov chain was solved in full."""
    return int(rows.loc[rows["inside"] & (rows["method"] == CHAIN), "n"].max())


def decide(rows: DataFrame, outcomes: DataFrame) -> tuple[bool | None, str]:
    """Return whether the theorem is supported, or None if it is not tested, with the evidence.

    The formula must pass at all sizes, and every wrong model must fail.
    """
    right, controls = outcomes.iloc[0], outcomes[outcomes["control"]]
    measured = (
        "We derived a formula for the runtime that implies the theorem. From "
        f"n = 2^{SMALLEST_EXPONENT} on, it is within {TOLERANCE:.0%} of the exact mean at "
        f"{right['within']} of {right['settings']} settings."
    )
    if right["outcome"] == "rejected":
        return False, f"{measured} It is off by up to {miss_at_most(right['worst_miss'])}."
    if rows.empty or rows["n"].max() < MAX_N:
        return None, f"The test needs sizes up to {short(MAX_N)}, and max_size leaves them out."
    measured += (
        f" The {right['chain_settings']} with n up to {power_of_two(largest_by_chain(rows))} count "
        "most, since at larger sizes the exact mean shares an approximation with the formula."
    )
    if passing := controls["model"][controls["outcome"] != "rejected"].tolist():
        return None, f"{measured} But a wrong model passes too: {passing[0]}."
    return (
        True,
        f"{measured} The {len(controls)} predictions that we made wrong on purpose miss that mark.",
    )


def verdicts(tables: Tables) -> list[Verdict]:
    """Return the verdict on Theorem 3."""
    statement = "Theorem 3: noise costs a constant factor, if C ln n ≤ λ ≤ exp(√n)"
    outcome = decide(tables["theorem3_formula"], tables["theorem3_criterion"])
    return [Verdict("theorem3", statement, *outcome)]


TOPIC = Topic(
    name="formula",
    heading="The main theorem",
    also_solves=also_solves,
    tabulate=tabulate,
    conclude=verdicts,
    tables={"theorem3_criterion": CRITERION, "theorem3_formula": FORMULA},
)
