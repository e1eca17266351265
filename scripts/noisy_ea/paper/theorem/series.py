"""Tabulate exact runtimes against Theorem 3's bound as n, λ, χ and q change.

These tables show how the runtime grows. No verdict rests on them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.summary import settings_of
from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import CHOICES, KEYS
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import (
    BOTH,
    FIGURE_1_LAMBDA,
    LEMMA_12_LAMBDA,
    bound,
    essentials,
    lambda_suffices,
    lemma12_constant,
    second_term,
    sharp_form,
)
from noisy_ea.paper.theorem import layouts
from noisy_ea.pipeline.topic import Given, Scope, Topic
from noisy_ea.theory.runtime_formula import formula_iterations

STOPS = CHOICES["stop"]


def _experiment(sizes: list[str], series: dict[str, dict]) -> dict[str, Any]:
    """Return an experiment whose series are Figure 1's setting, each with its own changes."""
    return {
        "sizes": sizes,
        "selection": BOTH,
        "q": 1,
        "lambda": FIGURE_1_LAMBDA,
        "exact_only": True,
        "x": "n",
        "algorithms": {
            f"s{i}": {"label": label} | own for i, (label, own) in enumerate(series.items())
        },
    }


HUGE = ["2^250", "2^1000"]
MODERATE = ["2^8", "2^10", "2^12", "2^14", "2^16"]
RATES = ((1, 0), (1, 0.1), (1, 1), (1, 2), (0.5, 1), (2, 0.5))
SERIES = {
    "growth_n": _experiment(
        ["2^6..2^14", "2^16", "2^18", "2^24", "2^40", "2^100", *HUGE], {"λ = ⌊14 ln n⌋": {}}
    ),
    "growth_lambda": _experiment(
        [*MODERATE, *HUGE],
        {
            "⌈ln² n⌉": {"lambda": "ceil(ln(n)^2)"},
            "√n": {"lambda": "sqrt(n)", "sizes": [*MODERATE, "2^40", "2^80", "2^200"]},
            "n": {"lambda": "n", "sizes": [*MODERATE, "2^20", "2^40", "2^100"]},
        },
    ),
    "rates": _experiment(
        [*MODERATE[:-1], *HUGE],
        {
            f"χ = {chi}, q = {q}": {"chi": chi, "q": q, "lambda": LEMMA_12_LAMBDA}
            for chi, q in RATES
        },
    ),
    "varying_q": _experiment(
        ["2^6", "2^10", "2^32", *HUGE],
        {
            "q = 1/n": {"q": "1/n"},
            "q = ln(n)/n": {"q": "ln(n)/n"},
            "q = 1/√n": {"q": "1/sqrt(n)"},
            "q = 0.1": {"q": 0.1},
        },
    ),
    # All outside the theorem's conditions: λ is too small, or q is unbounded.
    "controls": _experiment(
        ["2^6", "2^8", "2^10", *HUGE],
        {
            "(1+1) EA, q = 0.01": {"selection": "plus", "lambda": 1, "q": 0.01},
            "λ = ⌊2 ln n⌋, q = 1": {"lambda": "floor(2 * ln(n))"},
            "λ = ⌊5 ln n⌋, q = 1": {"lambda": "floor(5 * ln(n))"},
            "q = ln ln n": {"q": "ln(ln(n))"},
            "q = ½ ln ln ln n": {"q": "ln(ln(ln(n))) / 2"},
        },
    ),
}
# The first term's slope is taken in these, from √n to n. Only at huge sizes is √n far above λ.
SLOPED, LEAST_SLOPED_SIZE = ("growth_n", "rates"), 2**250


def _at_root(setting: Setting) -> Setting:
    """Return the same setting at the size √n."""
    return replace(setting, n=math.isqrt(setting.n))


def also_solves(scope: Scope) -> Iterator[Setting]:
    """Yield the variants of each setting that the tables compare it with."""
    for point in scope.points:
        yield replace(point.setting, stop="sampled")
        if point.experiment in SLOPED and point.setting.n >= LEAST_SLOPED_SIZE:
            yield _at_root(point.setting)
        if point.experiment == "growth_n":
            yield replace(point.setting, q=0)


def ratios(given: Given, experiment: str) -> DataFrame:
    """Return a row for each setting of an experiment, with its runtime divided by the bound.

    A row has both stopping rules, and the simulated mean if the user's study has one.
    """
    runtimes = given.tables["runtimes"].query("runs > 0").drop_duplicates(list(KEYS))
    simulated = dict(zip(settings_of(runtimes), runtimes.to_dict("records"), strict=True))
    rows = []
    for curve in given.curves(experiment):
        for setting in (point.setting for point in curve.points):
            row = {"series": curve.label} | _against_the_bound(given, setting, simulated)
            if experiment == "growth_n":
                row |= _against_our_models(given, setting)
            row["inside"] = experiment != "controls" and lambda_suffices(setting)
            row["method"] = given.solve(setting).method
            rows.append(row)
    return DataFrame(rows)


def _against_the_bound(given: Given, setting: Setting, simulated: dict[Setting, dict]) -> dict:
    n, scale = setting.n, bound(setting.n, setting.lam)
    row = essentials(setting) | {
        "lambda_over_ln_n": setting.lam / math.log(n),
        "lemma12_constant": lemma12_constant(setting.chi, setting.q),
        "second_term_share": second_term(setting.lam) / scale,
    }
    for stop in STOPS:
        mean = given.mean(replace(setting, stop=stop))
        ours = simulated.get(replace(setting, stop=stop), {})
        row |= {
            f"mean_{stop}": mean,
            f"normalised_{stop}": mean / n / math.log(n),
            f"over_bound_{stop}": mean / n / scale,
            f"simulated_over_bound_{stop}": ours.get("mean", np.nan) / n / scale,
            f"half_interval_over_bound_{stop}": ours.get("half_interval", np.nan) / n / scale,
        }
    return row


def _against_our_models(given: Given, setting: Setting) -> dict[str, float]:
    noise_free = given.mean(replace(setting, q=0))
    return {
        "slowdown_accepted": given.mean(setting) / noise_free,
        "slowdown_sampled": given.mean(replace(setting, stop="sampled")) / noise_free,
        "over_formula": given.solve(setting).mean_iterations / formula_iterations(setting),
        "over_sharp_form": given.mean(setting) / setting.n / sharp_form(setting),
    }


def first_term_alone(given: Given) -> DataFrame:
    """Measure the constant of the term n ln n, as the slope of runtime/n against ln n."""
    rows = []
    for setting in (setting for name in SLOPED for setting in given.settings(name)):
        if setting.n < LEAST_SLOPED_SIZE:
            continue
        root = _at_root(setting)
        rise = given.mean(setting) / setting.n - given.mean(root) / root.n
        slope = rise / (math.log(setting.n) - math.log(root.n))
        constant = math.exp(setting.chi + setting.q) / setting.chi
        rows.append(
            essentials(setting)
            | {"first_slope": slope, "constant": constant, "over_constant": slope / constant}
            | {"inside": lambda_suffices(setting)}
        )
    # Under `max_size` there may be no row.
    measured = ["first_slope", "constant", "over_constant", "inside"]
    return DataFrame(rows, columns=["selection", "n", "lambda", "chi", "q", *measured])


def second_term_alone(growth_lambda: DataFrame) -> DataFrame:
    """Return the runtime divided by the bound's second term, where that term dominates."""
    rows = growth_lambda[growth_lambda["series"].isin(["√n", "n"])]
    return rows[["series", "selection", "n", "lambda", "second_term_share", "inside"]].assign(
        over_second_term=rows["over_bound_accepted"] / rows["second_term_share"]
    )


def simulated_table(runtimes: DataFrame) -> DataFrame:
    """Return each simulated mean divided by n ln n and by the bound, with confidence intervals."""
    points = runtimes.query("problem == 'onemax' and runs > 0")
    table = points[["experiment", "algorithm", "n", "lambda", "runs", "censored"]].copy()
    bounds = [n * bound(n, lam) for n, lam in zip(points["n"], points["lambda"], strict=True)]
    for name, scale in (("normalised", n_ln_n(points["n"])), ("over_bound", np.array(bounds))):
        table[name] = points["mean"] / scale
        table[f"{name}_low"] = (points["mean"] - points["half_interval"]) / scale
        table[f"{name}_high"] = (points["mean"] + points["half_interval"]) / scale
    return table.join(points[[key for key in KEYS if key not in table]])


def tabulate(given: Given) -> Tables:
    """Make a table for each experiment, for each term of the bound, and for the simulated runs."""
    tables = {f"theorem3_{name}": ratios(given, name) for name in SERIES}
    return tables | {
        "theorem3_first_term": first_term_alone(given),
        "theorem3_second_term": second_term_alone(tables["theorem3_growth_lambda"]),
        "theorem3_simulated": simulated_table(given.tables["runtimes"]),
    }


TOPIC = Topic(
    name="series",
    heading="How the runtime grows",
    series=SERIES,
    also_solves=also_solves,
    tabulate=tabulate,
    tables=layouts.SERIES,
)
