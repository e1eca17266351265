"""Theorem 3, E[T] = O(n ln n + nλ ln ln λ / ln λ), against exact runtimes up to n = 2^1000.

T/bound cannot decide it: at λ = O(ln n) the two terms trade places so slowly that the ratio rises
for true and false bounds alike. So T is taken apart. At a fixed λ, T/n is linear in ln n, and the
slope A gives the first part, A n ln n. The second is the rest. A bound holds for a series if, from
its last but one size to its last, each part grows no faster than some one term of the bound.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.frames import Tables
from noisy_ea.paper import theorem_layouts
from noisy_ea.paper.symbols import (
    BOTH,
    FIGURE_1_LAMBDA,
    LEMMA_12_LAMBDA,
    bound,
    essentials,
    lambda_suffices,
    lemma12_constant,
    second_term,
)
from noisy_ea.setting import CHOICES, KEYS, MAX_N, Setting, short
from noisy_ea.study.model import Curve, Point
from noisy_ea.topic import Given, Picture, Topic

STOPS = CHOICES["stop"]
# What the solver promises for a mean. The rule's only allowance follows from it.
ACCURACY = 1e-5


# The settings. Each series is judged at its two largest sizes.


def _series(sizes: list, shared: dict, *series: tuple[str, dict]) -> dict[str, Any]:
    algorithms = {f"s{i}": {"label": label} | own for i, (label, own) in enumerate(series)}
    common = {"sizes": sizes, "selection": BOTH, "exact_only": True, "x": "n"}
    return common | shared | {"algorithms": algorithms}


JUDGED = ["2^250", "2^1000"]
GROWTH = ["2^6..2^14", "2^16", "2^18", "2^24", "2^40", "2^100", *JUDGED]
WIDE = ["2^8", "2^10", "2^12", "2^14", "2^16"]
PAPER = {"q": 1, "lambda": FIGURE_1_LAMBDA}
RATES = ((1, 0), (1, 0.1), (1, 1), (1, 2), (0.5, 1), (2, 0.5))
SERIES = {
    "growth_n": _series(GROWTH, PAPER, ("λ = ⌊14 ln n⌋", {})),
    "growth_lambda": _series(
        [*WIDE, *JUDGED],
        PAPER,
        ("⌊14 ln n⌋", {}),
        ("⌈ln² n⌉", {"lambda": "ceil(ln(n)^2)"}),
        ("√n", {"lambda": "sqrt(n)", "sizes": [*WIDE, "2^40", "2^80", "2^200"]}),
        ("n", {"lambda": "n", "sizes": [*WIDE, "2^20", "2^40", "2^100"]}),
    ),
    "rates": _series(
        [*WIDE[:-1], *JUDGED],
        {"lambda": LEMMA_12_LAMBDA},
        *((f"χ = {chi}, q = {q}", {"chi": chi, "q": q}) for chi, q in RATES),
    ),
    "varying_q": _series(
        ["2^6", "2^10", "2^32", *JUDGED],
        PAPER,
        ("q = 1/n", {"q": "1/n"}),
        ("q = ln(n)/n", {"q": "ln(n)/n"}),
        ("q = 1/√n", {"q": "1/sqrt(n)"}),
        ("q = 0.1", {"q": 0.1}),
        ("q = 1", {}),
    ),
    # All outside the theorem's conditions: λ is too small, or q is unbounded.
    "controls": _series(
        ["2^6", "2^8", "2^10", *JUDGED],
        PAPER,
        ("(1+1) EA, q = 0.01", {"selection": "plus", "lambda": 1, "q": 0.01}),
        ("λ = ⌊2 ln n⌋, q = 1", {"lambda": "floor(2 * ln(n))"}),
        ("λ = ⌊5 ln n⌋, q = 1", {"lambda": "floor(5 * ln(n))"}),
        ("q = ln ln n", {"q": "ln(ln(n))"}),
        ("q = ½ ln ln ln n", {"q": "ln(ln(ln(n))) / 2"}),
    ),
}

# The terms of a bound, each over n.
Terms = Callable[[Setting], tuple[float, ...]]
THEOREM = "the theorem"
BOUNDS: dict[str, Terms] = {
    THEOREM: lambda s: (math.log(s.n), second_term(s.lam)),
    "n + nλ ln ln λ / ln λ": lambda s: (1, second_term(s.lam)),
    "nλ / ln λ": lambda s: (s.lam / math.log(s.lam),),
}


def _partner(setting: Setting) -> Setting | None:
    """The same λ, χ and q at √n, if λ is so far below that T/n is linear in ln n in between."""
    return (
        replace(setting, n=math.isqrt(setting.n)) if setting.lam**8 < setting.n > 2**100 else None
    )


def also_solves(points: list[Point]) -> Iterator[Setting]:
    for point in points:
        for setting in filter(None, [point.setting, _partner(point.setting)]):
            yield from (replace(setting, stop=stop) for stop in STOPS)
        if point.experiment == "growth_n":
            yield replace(point.setting, q=0)


# The rule.


class Part(NamedTuple):
    """Of the runtime, over n."""

    size: float
    error: float  # The most that the solver may be off.


def parts(given: Given, setting: Setting) -> dict[str, Part]:
    """T/n = A ln(n/λ) + rest, so it is at most A ln n + rest. With a large λ, all is rest."""
    total = given.mean(setting) / setting.n
    if (partner := _partner(setting)) is None:
        return {"rest": Part(total, ACCURACY * total)}
    earlier, log_n = given.mean(partner) / partner.n, math.log(setting.n)
    span, descent = log_n - math.log(partner.n), log_n - math.log(setting.lam)
    slope, error = (total - earlier) / span, ACCURACY * (total + earlier) / span
    return {
        "first": Part(slope * log_n, error * log_n),
        "rest": Part(total - slope * descent, ACCURACY * total + error * descent),
    }


def outgrowth(given: Given, before: Setting, after: Setting, terms: Terms) -> dict[str, float]:
    """By part: its growth over that of the fastest term, as low as the solver's error allows."""
    fastest = max(new / old for old, new in zip(terms(before), terms(after), strict=True))
    old_parts, new_parts = parts(given, before), parts(given, after)
    growth = {}
    for name, new in new_parts.items():
        old = old_parts[name]
        # An explosion leaves no finite slope, or one that takes more than the whole runtime.
        sound = all(0 < part.size < math.inf for part in (*old_parts.values(), *new_parts.values()))
        growth[name] = (
            (new.size - new.error) / (old.size + old.error) / fastest if sound else math.inf
        )
    return growth


def criterion(given: Given) -> DataFrame:
    cases = [(table, THEOREM) for table in SERIES]
    cases += [("growth_n", false) for false in BOUNDS if false != THEOREM]
    rows: dict[tuple, dict] = {}  # A series that stands in several tables counts once.
    for table, name in cases:
        for curve in given.curves(table):
            rows.setdefault((name, curve.points[-1].setting), _judged(given, table, name, curve))
    return DataFrame(rows.values())


def _judged(given: Given, table: str, name: str, curve: Curve) -> dict[str, Any]:
    before, after = (point.setting for point in (curve.points * 2)[-2:])
    row: dict[str, Any] = {"table": table, "series": curve.label, "selection": after.selection}
    row |= {"n": after.n, "bound": name, "control": table == "controls" or name != THEOREM}
    if given.largest < MAX_N:
        return row | {"first_growth": np.nan, "rest_growth": np.nan, "outcome": "too few sizes"}
    found = [
        outgrowth(given, replace(before, stop=stop), replace(after, stop=stop), BOUNDS[name])
        for stop in STOPS
    ]
    for part in ("first", "rest"):
        row[f"{part}_growth"] = round(max(growth.get(part, np.nan) for growth in found), 6)
    holds = [max(growth.values()) <= 1 for growth in found]
    mixed = "depends on the stopping rule"
    return row | {"outcome": "bounded" if all(holds) else mixed if any(holds) else "unbounded"}


def verdicts(tables: Tables) -> list[Verdict]:
    statement = "Theorem 3: E[T] = O(n log n + nλ log log λ / log λ)"
    rows = tables["theorem3_criterion"]
    if (rows["outcome"] == "too few sizes").any():
        evidence = f"sizes end at n = {short(int(rows['n'].max()))}; the rule needs {short(MAX_N)}"
        return [Verdict("theorem3", statement, None, evidence)]
    accepted = rows["outcome"][~rows["control"]] == "bounded"
    rejected = rows["outcome"][rows["control"]] == "unbounded"
    evidence = (
        f"up to n = {short(int(rows['n'].max()))}, the rule accepts {accepted.sum()} of "
        f"{len(accepted)} series within the theorem's conditions, and rejects {rejected.sum()} of "
        f"{len(rejected)} false bounds and settings; finite n supports but cannot prove it"
    )
    # A rule that lets a control through has tested nothing.
    holds = False if not accepted.all() else True if rejected.all() else None
    return [Verdict("theorem3", statement, holds, evidence)]


# The tables.


def ratios(given: Given, table: str) -> DataFrame:
    """A row for both stopping rules, with the simulation of the same setting if there is one."""
    runtimes = given.tables["runtimes"].query("runs > 0").drop_duplicates(list(KEYS))
    simulated = runtimes.set_index(list(KEYS))[["mean", "half_interval"]].to_dict("index")
    rows = []
    for curve in given.curves(table):
        for setting in (point.setting for point in curve.points):
            n, scale = setting.n, bound(setting.n, setting.lam)
            row: dict[str, Any] = {"series": curve.label} | essentials(setting)
            row["lambda_over_ln_n"] = setting.lam / math.log(n)
            row["lemma12_constant"] = lemma12_constant(setting.chi, setting.q)
            row["second_term_share"] = second_term(setting.lam) / scale
            for stop in STOPS:
                stopped = replace(setting, stop=stop)
                mean, ours = given.mean(stopped), simulated.get(tuple(vars(stopped).values()), {})
                half = ours.get("half_interval", np.nan)
                row |= {
                    f"mean_{stop}": mean,
                    f"normalised_{stop}": mean / n / math.log(n),
                    f"over_bound_{stop}": mean / n / scale,
                    f"simulated_over_bound_{stop}": ours.get("mean", np.nan) / n / scale,
                    f"half_interval_over_bound_{stop}": half / n / scale,
                }
            if table == "growth_n":
                noise_free = given.mean(replace(setting, q=0))
                row |= {f"slowdown_{stop}": row[f"mean_{stop}"] / noise_free for stop in STOPS}
            inside = table != "controls" and lambda_suffices(setting)
            rows.append(row | {"inside": inside, "method": given.solve(setting).method})
    return DataFrame(rows)


def first_term(given: Given) -> DataFrame:
    rows = []
    for setting in (*given.settings("growth_n"), *given.settings("rates")):
        if first := parts(given, setting).get("first"):
            slope = first.size / math.log(setting.n)
            constant = math.exp(setting.chi + setting.q) / setting.chi
            values = slope, constant, slope / constant, lambda_suffices(setting)
            rows.append((*essentials(setting).values(), *values))
    columns = "selection n lambda chi q first_slope constant over_constant inside"
    return DataFrame(rows, columns=columns.split())


def second_term_alone(growth_lambda: DataFrame) -> DataFrame:
    rows = growth_lambda[growth_lambda["series"].isin(["√n", "n"])]
    return rows[["series", "selection", "n", "lambda", "second_term_share", "inside"]].assign(
        over_second_term=rows["over_bound_accepted"] / rows["second_term_share"]
    )


def simulated_table(runtimes: DataFrame) -> DataFrame:
    """Simulated runtime over n ln n and over the bound, with confidence intervals."""
    points = runtimes.query("problem == 'onemax' and runs > 0")
    table = points[["experiment", "algorithm", "n", "lambda", "runs", "censored"]].copy()
    bounds = [n * bound(n, lam) for n, lam in zip(points["n"], points["lambda"], strict=True)]
    for name, scale in (("normalised", n_ln_n(points["n"])), ("over_bound", np.array(bounds))):
        table[name] = points["mean"] / scale
        table[f"{name}_low"] = (points["mean"] - points["half_interval"]) / scale
        table[f"{name}_high"] = (points["mean"] + points["half_interval"]) / scale
    return table.join(points[[key for key in KEYS if key not in table]])


def tabulate(given: Given) -> Tables:
    tables = {name: ratios(given, name) for name in SERIES}
    tables |= {
        "criterion": criterion(given),
        "first_term": first_term(given),
        "second_term": second_term_alone(tables["growth_lambda"]),
        "simulated": simulated_table(given.tables["runtimes"]),
    }
    return {f"theorem3_{name}": table for name, table in tables.items()}


TOPIC = Topic(
    name="theorem",
    title="Theorem 3",
    series=SERIES,
    also_solves=also_solves,
    needs=("runtimes", "theorem3_threshold"),
    tabulate=tabulate,
    conclude=verdicts,
    tables=theorem_layouts.LAYOUTS,
    pictures=(
        Picture(
            "theorem3",
            "noisy_ea.paper.theorem_figure",
            "Exact runtimes T of comma selection, with χ = q = 1 and λ = ⌊14 ln n⌋ unless a legend "
            "says otherwise. The last panel is the rule, for both selections: a mark right of 1 "
            "rejects the bound.",
        ),
    ),
)
