"""On LeadingOnes under bit-wise noise, where does a logarithmic λ fail, and which λ suffices?"""

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.model.frames import Tables
from noisy_ea.paper.symbols import BOTH, FIGURE_1_LAMBDA
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.questions import medians
from noisy_ea.questions.question import Facts, Question
from noisy_ea.questions.search import TOLERATED_SLOWDOWN
from noisy_ea.render.numbers import COUNT, RATIO
from noisy_ea.render.tables.layouts import HALF_INTERVAL, Column, Layout

SMALL = {
    f"leading_ones q = {q}": {
        "problem": "leadingones",
        "q": q,
        "sizes": "16..512",
        # Fewer under noise, where the (1+1) EA spends its whole budget on nearly every run.
        "runs": 10 if q else 30,
        "max_evaluations": 10**7,
        "algorithms": {name: {"selection": name, "lambda": FIGURE_1_LAMBDA} for name in BOTH}
        | {"one_plus_one": {"selection": "plus", "lambda": 1}},
    }
    for q in (0, 0.1, 1)
}
LOGARITHMIC, LINEAR = "logarithmic", "linear"
DIVISORS = (12, 8, 6, 4, 2)
# The budget in units of n². It is some ten times the runtime with a large enough λ.
BUDGET = 20
LARGE = {
    f"leading_ones n = {n}": {
        "problem": "leadingones",
        "selection": "plus",
        "q": 1,
        "sizes": n,
        "runs": 21,
        "max_evaluations": f"{BUDGET} * n^2",
        "algorithms": {
            LOGARITHMIC: {"lambda": FIGURE_1_LAMBDA},
            LINEAR: {"lambda": [f"floor(n / {divisor})" for divisor in DIVISORS]},
        },
    }
    for n in (256, 512, 1024, 2048)
}


def noise_free_iterations(n: int, chi: float) -> float:
    """Return the expected iterations of the (1+1) EA on LeadingOnes without noise.

    With p = chi/n, each fitness i is visited with chance 1/2, and left with chance p(1 - p)^i.
    """
    p = chi / n
    return float((1 / (2 * p * (1 - p) ** np.arange(n))).sum())


def small_sizes(given: Given) -> DataFrame:
    """Tabulate the runtimes of the experiments in SMALL, divided by n²."""
    points = given.rows(*SMALL).reset_index(drop=True)
    known = points.query("q == 0 and `lambda` == 1")
    expected = 2 * known["n"].combine(known["chi"], noise_free_iterations)
    scale = points["n"] ** 2
    table = points[["q", "algorithm", "n", "lambda", "runs", "censored"]].assign(
        mean_over_n2=points["mean"] / scale,
        half_interval_over_n2=points["half_interval"] / scale,
        at_least_over_n2=points["mean_at_least"] / scale,
        known_over_n2=expected / scale,
    )
    return table.join(medians.medians(given, *SMALL)[medians.VALUES.split()[1:]])


def enough_offspring(sweep: DataFrame) -> DataFrame:
    """Tabulate, for each n, the least λ from which on all medians are within twice the best."""
    rows = []
    for n, tried in sweep.groupby("n"):
        linear = tried[tried["algorithm"] == LINEAR].sort_values("lambda", ascending=False)
        copes = (linear["median"] <= TOLERATED_SLOWDOWN * linear["median"].min()).cummin()
        enough = linear["lambda"][copes].min()
        logarithmic = tried[tried["algorithm"] == LOGARITHMIC].iloc[0]
        rows.append(
            {
                "n": n,
                "enough": enough,
                "n_over_enough": n / enough,
                "too_few": linear["lambda"][~copes].max(),
                "best_over_n2": linear["median"].min() / n**2,
                "success": logarithmic["success"],
                "runs": logarithmic["runs"],
            }
        )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    """Return this question's tables by name, from the runs of its experiments."""
    sweep = medians.medians(given, *LARGE)
    return {
        "leading_ones_enough": enough_offspring(sweep),
        "leading_ones_lambda": sweep,
        "leading_ones": small_sizes(given),
    }


def _finished(tables: Tables) -> tuple[Series, Series, Series]:
    """Return the shares of finished runs by n: for a logarithmic λ, for n/12 and for n/2."""
    sweep = tables["leading_ones_lambda"].set_index("n")
    linear = sweep[sweep["algorithm"] == LINEAR].groupby("n")["success"]
    return sweep[sweep["algorithm"] == LOGARITHMIC]["success"], linear.first(), linear.last()


def conditions(tables: Tables) -> dict[str, bool]:
    """Check each statement of the written answer against the tables."""
    logarithmic, fewest, most = _finished(tables)
    best = tables["leading_ones_enough"]["best_over_n2"]
    return {
        "a logarithmic λ finishes most runs at n = 256": bool(logarithmic[256] > 0.5),
        "it finishes under a quarter from n = 1024 on": bool(
            logarithmic[[1024, 2048]].max() < 1 / 4
        ),
        "λ = n/12 finishes under a quarter at every size": bool(fewest.max() < 1 / 4),
        "λ = n/2 finishes every run in quadratic time": bool(
            most.min() == 1 and best.max() < 1.25 * best.min()
        ),
    }


def facts(tables: Tables) -> Facts:
    """Return the numbers that the written answer quotes."""
    logarithmic, fewest, _ = _finished(tables)
    enough = tables["leading_ones_enough"]
    runs = enough["runs"].min()
    return {
        "runs": runs,
        "budget": BUDGET,
        "with_fewest": round(fewest.sum() * runs),
        "logarithmic": (logarithmic * runs).round().astype(int).to_dict(),
        "best": enough["best_over_n2"].mean(),
    }


TOPIC = Topic(
    name="leading_ones",
    heading="Open questions",
    series=SMALL | LARGE,
    tabulate=tabulate,
    tables={
        "leading_ones_enough": Layout(
            "How many offspring LeadingOnes needs",
            "Plus selection at χ = q = 1, simulated with a budget of 20 n² evaluations.",
            "n",
            "success too_few enough n_over_enough best_over_n2",
            {
                "success": Column("finished at ⌊14 ln n⌋", ".0%", "the share of runs at that λ"),
                "too_few": Column("λ too small", COUNT, "the largest λ tried that is not enough"),
                "enough": Column(
                    "λ enough",
                    COUNT,
                    "the least from which on each median is within twice the best",
                ),
                "n_over_enough": Column("n/λ", ".0f", "n over that λ"),
                "best_over_n2": Column("best median/n²", ".2f", "in evaluations, over all λ tried"),
            },
        ),
        "leading_ones_lambda": Layout(
            "LeadingOnes as λ grows",
            "Plus selection at χ = q = 1, simulated with a logarithmic λ and with shares of n.",
            "algorithm n lambda",
            medians.VALUES,
            medians.COLUMNS,
        ),
        "leading_ones": Layout(
            "LeadingOnes at three strengths of noise",
            "Both selections with λ = ⌊14 ln n⌋, and the (1+1) EA, simulated at χ = 1.",
            "algorithm q n",
            "lambda runs censored mean_over_n2 half_interval_over_n2 at_least_over_n2 "
            "known_over_n2 median",
            {
                "mean_over_n2": Column("T/n²", RATIO, "the runs' mean evaluations T, over n²"),
                "half_interval_over_n2": Column(HALF_INTERVAL, ".2f", "half its interval"),
                "at_least_over_n2": Column(
                    "at least", RATIO, "the same if each censored run counts as its budget"
                ),
                "known_over_n2": Column(
                    "known", RATIO, "the noise-free (1+1) EA's, at two evaluations an iteration"
                ),
            },
        ),
    },
    picture=Picture(
        "leading_ones",
        "questions.leading_ones.figure",
        "Above, λ = ⌊14 ln n⌋ and the (1+1) EA at three strengths of noise. Below, plus "
        "selection at q = 1 as λ grows.",
    ),
)
QUESTION = Question("What does LeadingOnes need?", TOPIC, conditions, facts)
