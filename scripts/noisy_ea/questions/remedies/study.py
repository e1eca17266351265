"""At equal noise, which change to the (1+1) EA reduces the runtime the most?"""

import math
from dataclasses import replace
from typing import NamedTuple

from pandas import DataFrame, Series

from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.questions import medians, search
from noisy_ea.questions.contest import COLUMNS as CONTEST_COLUMNS
from noisy_ea.questions.contest import FASTER, SLOWER, Mean, contest, simulated_mean, with_limits
from noisy_ea.questions.question import Facts, Question
from noisy_ea.questions.remedies import reevaluation, tail
from noisy_ea.render.numbers import COUNT, TEXT
from noisy_ea.render.tables.layouts import Column, Layout


class Remedy(NamedTuple):
    """One change to the (1+1) EA, and the values of its parameter to try."""

    key: str  # The parameter that the remedy varies.
    values: object
    runs: int  # Fewer suffice for the remedies that are far behind.


OFFSPRING, KEEPING = "offspring", "not evaluating again"
REMEDIES = {
    OFFSPRING: Remedy("lambda", "2..256", 300),
    "parents": Remedy("mu", "2..64", 70),
    "resampling": Remedy("samples", "2..128", 70),
    KEEPING: Remedy("reevaluate", False, 300),
}
PROBLEMS = {"onemax": "OneMax", "leadingones": "LeadingOnes"}
SERIES = {
    f"{name} {problem}": {
        "problem": problem,
        "sizes": n,
        "q": [0.1, 1],
        "selection": "plus",
        "lambda": 1,
        "runs": remedy.runs,
        "max_evaluations": 10**6,
        "algorithms": {name: {remedy.key: remedy.values}},
    }
    for problem, n in (("onemax", 256), ("leadingones", 64))
    for name, remedy in REMEDIES.items()
}
# A remedy that is this many times as slow as another is far slower.
FAR = 2


def best_known_mean(table: DataFrame) -> Series:
    """Return each row's exact mean if it has one, and otherwise that of its runs."""
    return table["exact_mean"].fillna(table["least_mean"])


def _mean(row: dict) -> Mean:
    if math.isnan(row["exact_mean"]):
        return simulated_mean(row)
    return Mean(row["exact_mean"], error=0, censored=False)


def against_offspring(best: DataFrame) -> DataFrame:
    """Compare each other remedy with more offspring, both at their best power of two."""
    rows = []
    for _, remedies in best.groupby(["problem", "q"], sort=False):
        (offspring,) = remedies[remedies["remedy"] == OFFSPRING].to_dict("records")
        for row in remedies[remedies["remedy"] != OFFSPRING].to_dict("records"):
            named = {key: row[key] for key in ("problem", "q", "remedy")}
            rows.append(named | contest(_mean(row), _mean(offspring)))
    return DataFrame(rows)


def best_offspring(given: Given) -> DataFrame:
    """Find the best of all λ on OneMax at each strength of the noise, from exact means."""
    tried = given.settings(f"{OFFSPRING} onemax")
    grid = sorted({setting.lam for setting in tried})

    def row(setting: Setting) -> dict:
        def mean(lam: int) -> float:
            return given.mean(replace(setting, lam=lam))

        best = search.best_lambda(mean, grid)
        named = {"problem": "onemax", "q": setting.q, "remedy": OFFSPRING}
        return named | {"best_lambda": best, "best_lambda_mean": mean(best)}

    return DataFrame(row(setting) for setting in tried if setting.lam == grid[0])


def tabulate(given: Given) -> Tables:
    """Return this question's tables by name, from the runs of its experiments."""
    table = medians.medians(given, *SERIES).rename(columns={"algorithm": "remedy"})
    # The column of the parameter value has the released name "dose".
    table["dose"] = [
        math.nan if row["remedy"] == KEEPING else float(row[REMEDIES[row["remedy"]].key])
        for row in table.to_dict("records")
    ]
    ranked = table.assign(mean=best_known_mean(table)).sort_values(
        ["problem", "q", "mean"], ascending=[False, True, True], kind="stable"
    )
    best = ranked.drop_duplicates(["problem", "q", "remedy"]).drop(columns="mean")
    # If no run finishes, no parameter value is the best.
    best = best.assign(dose=best["dose"].where(best["success"] > 0))
    return {
        "remedies_compared": against_offspring(best),
        "remedies_best": best.merge(best_offspring(given), how="left"),
        "remedies": table,
        "remedies_reevaluation": reevaluation.tabulate(given),
        "remedies_tail": tail.tabulate(given),
    }


def conditions(tables: Tables) -> dict[str, bool]:
    """Check each statement of the written answer against the tables."""
    compared = tables["remedies_compared"]
    keeping = compared["remedy"] == KEEPING
    outcomes = compared[keeping & (compared["problem"] == "onemax")].set_index("q")["outcome"]
    return {
        "on OneMax, offspring beat not evaluating again at q = 1, and lose at q = 0.1": (
            outcomes.to_dict() == {0.1: FASTER, 1: SLOWER}
        ),
        "parents and resampling are far slower than offspring": bool(
            # Without an interval, the ratio is a lower bound itself.
            (compared["ratio_low"].fillna(compared["ratio"])[~keeping] > FAR).all()
        ),
    } | reevaluation.conditions(tables["remedies_reevaluation"])


def facts(tables: Tables) -> Facts:
    """Return the numbers that the written answer quotes."""
    compared = tables["remedies_compared"]
    return {
        "offspring": OFFSPRING,
        "keeping": KEEPING,
        "best": tables["remedies_best"].set_index(["problem", "q", "remedy"]).to_dict("index"),
        "others": compared[compared["remedy"] != KEEPING]["ratio"].min(),
        "reevaluation": reevaluation.facts(tables["remedies_reevaluation"]),
        "tail": tables["remedies_tail"].to_dict("records")[0],
    }


COLUMNS = medians.COLUMNS | {
    "remedy": Column("remedy", TEXT, "the one change that is made to the (1+1) EA"),
    "dose": Column("λ, μ or samples", COUNT, "the value of the remedy's parameter"),
}
SIZES = "OneMax has 256 bits, and LeadingOnes 64."
HEAVY_TAIL = (
    "Not evaluating again has no simulated mean, because a rare run is stuck for so long that the "
    "mean of a sample misleads."
)
TOPIC = Topic(
    name="remedies",
    heading="Open questions",
    series=SERIES | reevaluation.SERIES,
    tabulate=tabulate,
    tables={
        "remedies_best": Layout(
            "Each remedy at the best parameter value that we tried",
            f"The evaluations at the power of two with the least mean. {SIZES} {HEAVY_TAIL}",
            "problem q remedy",
            "dose runs success least_mean error exact_mean median slowest",
            COLUMNS,
        ),
        "remedies_compared": Layout(
            "Each remedy against more offspring",
            f"The remedy comes first and offspring second, each at its best power of two. "
            f"{SIZES} A ratio of two exact means is exact. {HEAVY_TAIL}",
            "problem q remedy",
            "ratio ratio_low ratio_high outcome",
            COLUMNS | CONTEST_COLUMNS,
            with_limits,
        ),
        "remedies": Layout(
            "Every remedy at every parameter value that we tried",
            f"Simulated evaluations of the (1+1) EA with one change against noise. {SIZES} "
            f"{HEAVY_TAIL}",
            "problem remedy q dose",
            f"{medians.VALUES} least_mean error exact_mean",
            COLUMNS,
        ),
        "remedies_reevaluation": reevaluation.LAYOUT,
        "remedies_tail": tail.LAYOUT,
    },
    picture=Picture(
        "remedies",
        "questions.remedies.figure",
        "Above, each remedy changes one thing in the (1+1) EA. Not evaluating again has no "
        "parameter, and stands at 1. Crosses are means: exact ones where they are known, and "
        "otherwise simulated ones, in which a stopped run counts as its budget. A mean above the "
        "budget is drawn at the budget. Below, the (1+1) EA that evaluates again is too slow to "
        "appear at q = 1 and q = 2.",
    ),
)
QUESTION = Question("Which remedy for noise is the cheapest?", TOPIC, conditions, facts)
