"""Check the finite steps of our two proofs, and compare their bounds with exact runtimes.

Theorem A is a sharp form of the paper's theorem: it has both constants of the runtime. Theorem B
says that fewer offspring are too few. The article's appendix proves both, and defines the symbols.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import Stop
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import (
    BOTH,
    THRESHOLD_LAMBDA,
    essentials,
    sharp_form,
    threshold_constant,
)
from noisy_ea.paper.theorem.layouts import OVER_SHARP_FORM
from noisy_ea.pipeline.topic import Given, Scope, Topic
from noisy_ea.proofs import too_few
from noisy_ea.proofs.inequalities import Sides, all_sides
from noisy_ea.proofs.iteration import Floats, laws_of, symbols_of
from noisy_ea.render.numbers import EVALUATIONS, TEXT
from noisy_ea.render.pages.report import fill
from noisy_ea.render.tables.layouts import Column, Layout

SIZES = (16, 50, 120)
RATES = ((1, 0), (1, 1), (0.25, 1), (3, 0.5), (0.5, 2))  # χ and q.
# The proof takes ℓ ≥ 1 for granted, as it may for large n.
LEAST_LAMBDA = 16
# The solver's accuracy, and the size below which a value is lost in the tails that it leaves out.
DIGITS, NEGLIGIBLE = 9, 1e-15

STOPS: tuple[Stop, ...] = ("accepted", "sampled")
# For Theorem B, which is about small populations. Faint noise tells plus from comma selection.
SMALL_SIZES, SMALL_LAMBDAS = (16, 250), (1, 2, 5, 12)
SMALL_RATES = ((1, 0), (1, 0.01), (1, 1), (0.25, 0.5), (3, 0.5))

SERIES = {
    "lower_bound": {
        "exact_only": True,
        "x": "n",
        "algorithms": {
            "figure 2": {"selection": "plus", "q": 0.01, "lambda": "floor(ln(n))"}
            | {"sizes": ["2^10", "2^24", "2^28", "2^32"]},
            "one offspring": {"selection": "plus", "q": 1, "lambda": 1, "sizes": [64, 256, 1024]},
            "strong noise": {"selection": BOTH, "q": 1, "lambda": "floor(3 * ln(n))"}
            | {"sizes": ["2^14", "2^18"]},
            "no noise": {"selection": "comma", "q": 0, "lambda": "floor(ln(n))"}
            | {"sizes": ["2^8", "2^14", "2^16", "2^18"]},
        },
    },
    "sharp_form": {
        "exact_only": True,
        "sizes": ["2^6", "2^10", "2^14", "2^32", "2^100", "2^1000"],
        "q": 1,
        "lambda": f"ceil({THRESHOLD_LAMBDA})",
        "algorithms": {selection: {"selection": selection} for selection in BOTH},
    },
}


def settings(largest: float) -> Iterator[Setting]:
    """Yield the settings for Theorem A, with λ at both ends of its range and in between."""
    for n in (n for n in SIZES if n <= largest):
        for chi, q in RATES:
            threshold = threshold_constant(math.exp(-chi - q)) * math.log(n)
            least, most = max(math.ceil(threshold), LEAST_LAMBDA), math.floor(math.exp(n**0.5))
            if least <= most:
                for lam in (least, math.isqrt(least * most), most):
                    yield from (Setting(selection, n, lam, chi, q) for selection in BOTH)


def small_settings(largest: float) -> Iterator[Setting]:
    """Yield the settings for Theorem B, with both selections and both stopping rules."""
    sizes = [n for n in SMALL_SIZES if n <= largest]
    for n, (chi, q), lam, selection in product(sizes, SMALL_RATES, SMALL_LAMBDAS, BOTH):
        yield from (Setting(selection, n, lam, chi, q, stop) for stop in STOPS)


def also_solves(scope: Scope) -> list[Setting]:
    """Return the settings whose exact runtimes the steps of the proofs need."""
    large = [replace(setting, stop=stop) for setting in settings(scope.largest) for stop in STOPS]
    return [*large, *small_settings(scope.largest)]


def excess(sides: Sides) -> Floats:
    """Return by how much each case violates a statement, relative to its larger side.

    A value of at most 0 means that it holds. Cases in which both sides are negligible are left out.
    """
    left, right = np.broadcast_arrays(*np.atleast_1d(sides.left, sides.right))
    scale = np.maximum(np.abs(left), np.abs(right))
    counts = ~(scale <= NEGLIGIBLE)  # NaN counts, and fails.
    relative = (left - right)[counts] / scale[counts]
    return np.abs(relative) if sides.identity else relative


def _all_steps(given: Given) -> Iterator[tuple[str, Sides]]:
    for setting in settings(given.largest):
        iterations = (given.solve(replace(setting, stop=stop)).mean_iterations for stop in STOPS)
        yield from all_sides(symbols_of(setting), laws_of(setting), *iterations)
    for setting in small_settings(given.largest):
        yield from too_few.all_sides(setting, given.solve(setting).mean_iterations)


def proof_table(given: Given) -> DataFrame:
    """Return a row for each statement, with its worst case over all settings and distances."""
    found: dict[tuple[str, str, bool], list[Floats]] = defaultdict(list)
    for step, sides in _all_steps(given):
        found[step, sides.text, sides.control].append(excess(sides))
    rows = []
    for (step, text, control), parts in found.items():
        cases = np.concatenate(parts)
        worst = round(float(cases.max()), DIGITS) or 0.0  # Never −0.0.
        rows.append(
            {"step": step, "inequality": text, "cases": len(cases)}
            | {"worst": worst, "holds": worst <= 0, "control": control}
        )
    # Under `max_size` there may be no row.
    return DataFrame(rows, columns=["step", "inequality", "cases", "worst", "holds", "control"])


def approach(given: Given) -> DataFrame:
    """Return the exact runtime divided by Theorem A's prediction, for growing n."""
    rows = []
    for setting in given.settings("sharp_form"):
        iterations = given.solve(setting).mean_iterations / setting.n  # Evaluations may overflow.
        ratio = iterations * setting.evaluations_per_iteration / sharp_form(setting)
        rows.append(essentials(setting) | {"over_sharp_form": ratio})
    return DataFrame(rows, columns=["selection", "n", "lambda", "chi", "q", "over_sharp_form"])


def lower_bound_table(given: Given) -> DataFrame:
    """Return Theorem B's lower bound beside the exact mean, both as logarithms."""
    return DataFrame(
        essentials(setting)
        | {"D": too_few.constants_of(setting).D, "ln_bound": too_few.log_bound(setting)}
        | {"ln_exact": math.log(given.solve(setting).mean_iterations)}
        for setting in given.settings("lower_bound")
    )


def tabulate(given: Given) -> Tables:
    """Make the table of the steps, and a table for each theorem's bound."""
    return {
        "theorem3_proof": proof_table(given),
        "theorem3_sharp_form": approach(given),
        "theorem3_lower_bound": lower_bound_table(given),
    }


STEPS = Layout(
    "The finite steps of our two proofs",
    "Each identity and finite inequality in the article's appendix, checked against the Markov "
    "chain. A control is wrong on purpose and must fail. The proofs are model-written and "
    "unrefereed.",
    "step inequality",
    "cases worst holds control",
    {
        "step": Column("step", TEXT, "1 to 7 belong to Theorem A, and the others to Theorem B"),
        "inequality": Column("statement", TEXT, "the identity or inequality that is checked"),
        "cases": Column("cases", EVALUATIONS, "how often it was checked, over all settings"),
        "worst": Column(
            "worst",
            ".3g",
            "the most by which the left side exceeds the right, or in an identity differs from it, "
            "relative to the larger side and to nine decimals",
        ),
        "holds": Column("holds", TEXT, "whether the column worst is at most 0"),
        "control": Column("control", TEXT, "whether it is wrong on purpose, and must fail"),
    },
)


def page(tables: Tables) -> str:
    """Write the Markdown page, on which the controls have a table of their own."""
    rows = tables["theorem3_proof"]
    is_control = rows["control"].astype(bool)
    return fill(
        "theorem3_proof.md.jinja",
        layout=STEPS._replace(values="cases worst holds"),
        steps=rows[~is_control],
        controls=rows[is_control],
    )


TOPIC = Topic(
    name="sharp_form",
    heading="Our own two theorems, which are model-written and unrefereed",
    series=SERIES,
    also_solves=also_solves,
    tabulate=tabulate,
    pages={"theorem3_proof": page},
    tables={
        "theorem3_proof": STEPS,
        "theorem3_sharp_form": Layout(
            "Theorem A against exact values",
            "Theorem A of our article says that this ratio tends to 1, which these sizes are too "
            "small to show. Here χ = q = 1, and λ is the least that it allows.",
            "selection n",
            "lambda over_sharp_form",
            {"over_sharp_form": OVER_SHARP_FORM},
        ),
        "theorem3_lower_bound": Layout(
            "Theorem B against exact values",
            "With too few offspring, our Theorem B bounds the iterations from below by about "
            "n 2^D/λ. It has the right kind of growth, but a poor constant in the exponent.",
            "selection chi q n",
            "lambda D ln_bound ln_exact",
            {
                "D": Column("D", ".1f", "up to this distance, the parent is pushed away"),
                "ln_bound": Column("ln bound", ".1f", "the logarithm of the theorem's bound"),
                "ln_exact": Column("ln exact", ".1f", "that of the exact mean iterations"),
            },
        ),
    },
)
