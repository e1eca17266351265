"""Compute the constants that the O(·) of Theorem 3 hides.

The tables show the two terms of the runtime, what noise costs, the least λ that is enough, and the
constant in the paper's proof. The paper claims none of these, so they get no verdict.
"""

import math
from dataclasses import replace

from pandas import DataFrame
from scipy import special

from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import (
    BOTH,
    FIGURE_1_LAMBDA,
    LEMMA_12_LAMBDA,
    THRESHOLD_LAMBDA,
    combined_rate,
    essentials,
    lambda_suffices,
    lemma9_jump,
    lemma12_constant,
    sharp_form,
)
from noisy_ea.paper.theorem.layouts import (
    INSIDE,
    LEMMA_12_CONSTANT,
    OURS,
    OVER_FORMULA,
    OVER_SHARP_FORM,
)
from noisy_ea.pipeline.topic import Given, Picture, Scope, Topic
from noisy_ea.render.numbers import EVALUATIONS, RATIO, TEXT
from noisy_ea.render.tables.layouts import Column, Layout
from noisy_ea.study.model import Point
from noisy_ea.theory.runtime_formula import first_term, formula_iterations, second_term

# The values of c in λ = ⌊c ln n⌋. Each is also the name of its algorithm in SERIES.
FACTORS, FURTHER_FACTORS = (5, 6, 6.5, 7, 14), (3, 3.5, 4, 4.5, 5.5, 6.6, 6.7, 8, 10)
SHARED = {"exact_only": True, "selection": BOTH, "q": 1, "lambda": FIGURE_1_LAMBDA, "x": "n"}
SERIES = {
    "noise_price": SHARED
    | {
        "sizes": ["2^6", "2^10", "2^20", "2^64"],
        "algorithms": {
            "paper": {},
            "strong noise": {"chi": 0.5, "q": 1.5, "lambda": LEMMA_12_LAMBDA},
            "strong mutation": {"chi": 2, "q": 0.5, "lambda": LEMMA_12_LAMBDA},
        },
    },
    "threshold": SHARED
    | {
        "sizes": ["2^6", "2^10", "2^20", "2^32", "2^64", "2^100", "2^250", "2^1000"],
        "algorithms": {str(c): {"lambda": f"floor({c} * ln(n))"} for c in FACTORS},
    },
    # More values of c at three sizes, which the figure needs for smooth curves.
    "cliff": SHARED
    | {
        "sizes": ["2^10", "2^32", "2^250"],
        "selection": "comma",
        "algorithms": {str(c): {"lambda": f"floor({c} * ln(n))"} for c in FURTHER_FACTORS},
    },
    "paper_bound": SHARED
    | {"sizes": ["2^6", "2^10", "2^14", "2^24", "2^100", "2^1000"], "algorithms": {"paper": {}}},
    "two_terms": SHARED
    | {
        "sizes": "2^100",
        "selection": "comma",
        "algorithms": {"comma": {"lambda": "2^9..2^14"}},
    },
    "growing_noise": SHARED
    | {
        "sizes": "2^250",
        "selection": "comma",
        "lambda": f"ceil({THRESHOLD_LAMBDA})",
        "algorithms": {
            "at the threshold": {"q": [0, 2, 5, 10]},
            "at the threshold, q = ln ln n": {"q": "ln(ln(n))", "sizes": ["2^64", "2^1000"]},
            "at 0.8 times the threshold": {
                "q": [5, 10],
                "lambda": f"ceil(0.8 * {THRESHOLD_LAMBDA})",
            },
            "at the threshold, small n": {"q": [5, 10, 20], "sizes": ["2^8", "2^12"]},
            "at the threshold, large q": {"q": 10, "sizes": "2^30"},
        },
    },
}


def noise_free_twin(setting: Setting) -> Setting:
    """Return the noise-free setting whose mutation acts like this mutation and noise together."""
    return replace(setting, chi=combined_rate(setting.chi, setting.q, setting.n), q=0)


def also_solves(scope: Scope) -> list[Setting]:
    """Return the noise-free twins that the table on the cost of noise needs."""
    return [noise_free_twin(p.setting) for p in scope.points if p.experiment == "noise_price"]


def proof_bound(setting: Setting) -> float:
    """Return the bound on the mean evaluations that the paper's proof gives without its o(1)s.

    The proof adds up 1/drift over three ranges of the distance to the optimum, with a lemma for the
    drift in each. We correct its equation (5) to have n/ln λ.
    """
    n, lam, chi, q = setting.n, setting.lam, setting.chi, setting.q
    r = combined_rate(chi, q, n)
    far, near = math.floor(n / math.log(lam)), n // lam
    wait_for_a_flip = 2 * math.exp(r) / r
    harmonic_number = special.digamma(near + 1.0) - special.digamma(1)
    by_lemma9 = (n - far) / (lemma9_jump(lam) / 4)  # From distance n down to `far`.
    by_lemma10 = (far - near) * wait_for_a_flip  # From there down to `near`.
    by_lemma11 = n / lam * harmonic_number * wait_for_a_flip  # The last bits.
    # By Lemma 8, only this share of the apparent progress is real.
    real = chi / (chi + q) * (math.exp(-q) if setting.parents_compete else 1)
    return (by_lemma9 + by_lemma10 + by_lemma11) / real * setting.evaluations_per_iteration


def two_terms(given: Given) -> DataFrame:
    """Return the two terms of our formula beside the exact mean, in evaluations over n ln n."""
    rows = []
    for s in given.settings("two_terms"):
        scale = s.evaluations_per_iteration / math.log(s.n)
        rows.append(
            {
                "n": s.n,
                "lambda": s.lam,
                "normalised": given.solve(s).mean_iterations / s.n * scale,
                "first": first_term(s.n, s.lam, s.chi, s.q) * scale,
                "second": second_term(s.lam, s.chi, s.q) * scale,
            }
        )
    return DataFrame(rows, columns=["n", "lambda", "normalised", "first", "second"])


def growing_noise(given: Given) -> DataFrame:
    """Return the exact mean divided by our formula and by our Theorem A, for strong noise."""
    rows = []
    for point in given.points("growing_noise"):
        s = point.setting
        iterations = given.solve(s).mean_iterations
        evaluations_per_bit = iterations / s.n * s.lam  # Dividing first avoids an overflow.
        rows.append(
            {
                "series": point.algorithm,
                "n": s.n,
                "q": s.q,
                "lambda": s.lam,
                "over_formula": iterations / formula_iterations(s),
                "over_exp_q": evaluations_per_bit / (math.log(s.n) * math.exp(s.q)),
                "over_sharp_form": evaluations_per_bit / sharp_form(s),
            }
        )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    """Make the five tables of this topic."""

    def row(setting: Setting, **values: float) -> dict:
        marks = {"inside": lambda_suffices(setting), "method": given.solve(setting).method}
        return essentials(setting) | {"exact_mean": given.mean(setting)} | values | marks

    def cost_of_noise(setting: Setting) -> dict:
        twin = noise_free_twin(setting)
        predicted = twin.chi / setting.chi * given.mean(twin)
        return row(setting, predicted=predicted, over_predicted=given.mean(setting) / predicted)

    def threshold(point: Point) -> dict:
        setting = point.setting
        constant = lemma12_constant(setting.chi, setting.q)
        normalised = given.mean(setting) / setting.n / math.log(setting.n)
        values = {"normalised": normalised, "threshold": constant / 2, "lemma12_constant": constant}
        return {"c": float(point.algorithm)} | row(setting, **values)

    def slack(setting: Setting) -> dict:
        proved = proof_bound(setting)
        return row(setting, proof_bound=proved, bound_over_exact=proved / given.mean(setting))

    return {
        "theorem3_two_terms": two_terms(given),
        "theorem3_growing_noise": growing_noise(given),
        "theorem3_noise_price": DataFrame(map(cost_of_noise, given.settings("noise_price"))),
        "theorem3_threshold": DataFrame(
            map(threshold, [*given.points("threshold"), *given.points("cliff")])
        ),
        "theorem3_proof_bound": DataFrame(map(slack, given.settings("paper_bound"))),
    }


COLUMNS = {
    "inside": INSIDE,
    "lemma12_constant": LEMMA_12_CONSTANT,
    "over_formula": OVER_FORMULA,
    "over_sharp_form": OVER_SHARP_FORM,
    "series": Column("series", TEXT, "how λ and q are chosen"),
    "c": Column("c", "g", "the factor in λ = ⌊c ln n⌋"),
    "first": Column("first term", RATIO, "the wait for the last n/λ bits, over n ln n"),
    "second": Column("second term", RATIO, "the way there, over n ln n"),
    "over_exp_q": Column("T/(exp(q) n ln n)", RATIO, "the exact mean evaluations T, over that"),
    "predicted": Column("predicted", EVALUATIONS, "r/χ times the noise-free mean at rate r/n"),
    "over_predicted": Column("ratio", ".6f", "the exact mean over that prediction"),
    "threshold": Column("threshold", ".2f", "−1/ln(1 − exp(−χ−q)), the least c that suffices"),
    "proof_bound": Column("the proof's bound", EVALUATIONS, "on the mean evaluations"),
    "bound_over_exact": Column("bound/exact", RATIO, "that bound over the exact mean"),
}
TOPIC = Topic(
    name="constants",
    heading="The constants in the runtime",
    series=SERIES,
    also_solves=also_solves,
    tabulate=tabulate,
    tables={
        "theorem3_two_terms": Layout(
            "The two terms of the runtime",
            "The terms of our formula for the runtime beside its exact value, for comma selection "
            "at χ = q = 1. As λ grows, the second takes over.",
            "n lambda",
            "normalised first second",
            COLUMNS,
        ),
        "theorem3_growing_noise": Layout(
            "The runtime under strong noise",
            "Comma selection at χ = 1, near the threshold λ = −ln n / ln(1 − exp(−χ−q)). That our "
            "formula holds for unbounded q = o(√n), with λ up to exp(√n), is a conjecture.",
            "series n q",
            "lambda over_formula over_sharp_form over_exp_q",
            COLUMNS,
        ),
        "theorem3_noise_price": Layout(
            "What noise costs",
            "Mutation and noise together look like one mutation at rate r/n, where "
            "r = χ + q − 2χq/n. So noise should cost the factor r/χ over a noise-free run at that "
            f"rate. That it does in the limit is {OURS}.",
            "selection chi q n",
            "lambda inside exact_mean predicted over_predicted method",
            COLUMNS,
        ),
        "theorem3_threshold": Layout(
            "The threshold for λ",
            "Exact runtimes with λ = ⌊c ln n⌋ at χ = q = 1. Theorem A of our article says that c "
            "suffices from the threshold on, and its Theorem B that any smaller c fails as n "
            "grows. Their proofs are model-written and unrefereed.",
            "selection c n",
            "lambda inside normalised threshold lemma12_constant method",
            COLUMNS,
        ),
        "theorem3_proof_bound": Layout(
            "The constant in the paper's proof",
            "The number that the paper's proof of its main theorem comes to without its o(1) "
            "terms, at χ = q = 1.",
            "selection n",
            "lambda inside exact_mean proof_bound bound_over_exact method",
            COLUMNS,
        ),
    },
    picture=Picture(
        "theorem3_threshold",
        "proofs.threshold_figure",
        "The larger n, the more abruptly the runtime explodes as λ falls below the threshold λ₀. "
        "Exact values for comma selection at χ = q = 1.",
    ),
)
