"""The (μ,λ) and (μ+λ) EA on OneMax: how large must λ/μ be, and do more parents ever pay?"""

import math

from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import Selection
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import BOTH
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.questions import medians, search
from noisy_ea.questions.contest import COLUMNS as CONTEST_COLUMNS
from noisy_ea.questions.contest import FASTER, Mean, contest, simulated_mean, with_limits
from noisy_ea.questions.question import Facts, Question
from noisy_ea.render.numbers import COUNT, EVALUATIONS, TEXT
from noisy_ea.render.tables.layouts import Column, Layout

MU = 32
RATIOS = {
    "comma": (2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 4, 4.5, 5, 6, 8),
    "plus": (1 / 32, 1 / 8, 1 / 2, 1, 2, 4, 8),
}
# The budgets are some ten times the runtime with a large enough λ/μ.
THRESHOLD = {
    f"parents n = {n}": {
        "sizes": n,
        "mu": MU,
        "q": [0, 0.5, 1, 2],
        "runs": 15,
        "max_evaluations": 1500 * n,
        "x": "lambda",
        "algorithms": {
            name: {"selection": name, "lambda": [round(MU * ratio) for ratio in ratios]}
            for name, ratios in RATIOS.items()
        },
    }
    for n in (256, 1024)
}
SERIES = THRESHOLD | {
    "parents_pay": {
        "sizes": 256,
        "mu": "1..32",
        "q": [1, 2, 4],
        "lambda": [32, 48, 64, 96, 128, 192, 256, 384, 512],
        "runs": 20,
        "max_evaluations": 200_000,
        "algorithms": {name: {"selection": name} for name in BOTH},
    },
    # These are fixed in advance, so that no lucky sample is picked. Their runs suffice to detect a
    # difference of 10%.
    "parents_contenders": {
        "sizes": 256,
        "selection": "plus",
        "runs": 1000,
        "max_evaluations": 200_000,
        "algorithms": {
            "(2+24) EA": {"q": 1, "mu": 2, "lambda": 24},
            "(4+48) EA": {"q": 2, "mu": 4, "lambda": 48},
            "(8+64) EA": {"q": 4, "mu": 8, "lambda": 64},
        },
    },
}
SINGLE_PARENT_GRID = [2**k for k in range(3, 13)]


def thresholds(sweep: DataFrame) -> DataFrame:
    """Tabulate the least λ/μ from which on most runs finish, and the next smaller one tried."""
    rows = []
    for (selection, n, q), tried in sweep.groupby(["selection", "n", "q"]):
        tried = tried.sort_values("ratio", ascending=False)
        copes = (tried["success"] > 0.5).cummin()
        rows.append(
            {"selection": selection, "n": n, "q": q, "too_small": tried["ratio"][~copes].max()}
            | {"enough": tried["ratio"][copes].min(), "guess": math.exp(1 + q)}
        )
    return DataFrame(rows)


def best_single_parent(given: Given, n: int, q: float) -> Setting:
    """Return the setting with μ = 1 and the least exact mean, over both selections and all λ."""

    def best(selection: Selection) -> Setting:
        def mean(lam: int) -> float:
            return given.mean(Setting(selection, n, lam, q=q))

        return Setting(selection, n, search.best_lambda(mean, SINGLE_PARENT_GRID), q=q)

    return min(map(best, BOTH), key=given.mean)


def do_they_pay(given: Given) -> DataFrame:
    """Compare each contender that has several parents with the best algorithm that has one."""
    rows = []
    for row in medians.medians(given, "parents_contenders").to_dict("records"):
        single = best_single_parent(given, row["n"], row["q"])
        rows.append(
            {key: row[key] for key in ("q", "algorithm", "runs", "least_mean", "error")}
            | {"single_selection": single.selection, "single_lambda": single.lam}
            | {"single_mean": given.mean(single)}
            | contest(simulated_mean(row), Mean(given.mean(single), 0, censored=False))
        )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    """Return this question's tables by name, from its runs and exact values."""
    sweep = medians.medians(given, *THRESHOLD)
    sweep["ratio"] = sweep["lambda"] / sweep["mu"]
    best = medians.fastest(medians.medians(given, "parents_pay"), ["selection", "q", "mu"])
    return {
        "parents_pay": do_they_pay(given),
        "parents_threshold": thresholds(sweep),
        "parents_best": best.sort_values(["selection", "q", "mu"]),
        "parents_ratio": sweep,
    }


def _comma_thresholds(tables: Tables) -> DataFrame:
    return tables["parents_threshold"].query("selection == 'comma' and n == 1024").set_index("q")


def conditions(tables: Tables) -> dict[str, bool]:
    """Check each statement of the written answer against the tables."""
    noisy = _comma_thresholds(tables).query("q > 0")
    return {
        "several parents beat the best single one at every q": bool(
            (tables["parents_pay"]["outcome"] == FASTER).all()
        ),
        "the gain grows with q": tables["parents_pay"]["ratio"].is_monotonic_decreasing,
        "λ/μ may be below exp(χ+q)": bool((noisy["enough"] < noisy["guess"]).all()),
    }


def facts(tables: Tables) -> Facts:
    """Return the numbers that the written answer quotes."""
    return {
        "pay": tables["parents_pay"].set_index("q").to_dict("index"),
        "mu": MU,
        "comma": _comma_thresholds(tables).to_dict("index"),
    }


COLUMNS = medians.COLUMNS | {
    "ratio": Column("λ/μ", ".3g", "the offspring for each parent"),
    "single_selection": Column("best single parent", TEXT, "the fastest selection at μ = 1"),
    "single_lambda": Column("its λ", COUNT, "the fastest number of offspring for it"),
    "single_mean": Column("its exact mean", EVALUATIONS, "its expected evaluations"),
    "too_small": Column("λ/μ too small", ".3g", "the largest ratio tried that is not enough"),
    "enough": Column("λ/μ enough", ".3g", "the least tried from which on most runs finish"),
    "guess": Column("exp(χ+q)", ".2f", "the ratio that gives each parent one clean copy"),
}
TOPIC = Topic(
    name="parents",
    heading="Open questions",
    series=SERIES,
    tabulate=tabulate,
    tables={
        "parents_pay": Layout(
            "Several parents against the best single one",
            "OneMax at n = 256 and χ = 1. The first algorithm is simulated, and the second exact.",
            "q algorithm",
            "runs least_mean error single_selection single_lambda single_mean ratio ratio_low "
            "ratio_high outcome",
            COLUMNS | CONTEST_COLUMNS,
            with_limits,
        ),
        "parents_threshold": Layout(
            "How many offspring each parent needs",
            f"OneMax at μ = {MU} and χ = 1, simulated with a budget of 1,500 n evaluations.",
            "selection n q",
            "too_small enough guess",
            COLUMNS,
        ),
        "parents_best": Layout(
            "Each number of parents at its best λ",
            "OneMax at n = 256 and χ = 1, simulated. The best λ is that of the least median.",
            "selection q mu",
            f"lambda {medians.VALUES}",
            COLUMNS,
        ),
        "parents_ratio": Layout(
            "The runtime as the offspring for each parent grow",
            f"OneMax at μ = {MU} and χ = 1, simulated.",
            "selection n q ratio",
            medians.VALUES,
            COLUMNS,
        ),
    },
    picture=Picture(
        "parents",
        "questions.parents.figure",
        f"OneMax at χ = 1. Above, μ = {MU} as λ grows. Below, each μ with its best λ.",
    ),
)
QUESTION = Question("What do parent populations need, and do they pay?", TOPIC, conditions, facts)
