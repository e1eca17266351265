"""Find how wrong our simulator could be before the comparison with exact means notices.

We imagine a simulator whose q, χ or λ is off, and compute from exact values how often the χ² test
of a figure would reject it.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np
from pandas import DataFrame

from noisy_ea import exact
from noisy_ea.analysis.statistics import FEWEST_RUNS, POWER, noticed_shift
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.figures import published
from noisy_ea.paper.figures.comparison import LEVEL
from noisy_ea.pipeline.topic import Given, Topic
from noisy_ea.render.numbers import TEXT
from noisy_ea.render.tables.layouts import CHI_SQUARED_TEST, Column, Layout

SHARES = (0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 0.96)
OFFSPRING = (1, 2, 4, 8, 16, 32, 64)


def changed(setting: Setting, key: str, change: float) -> Setting:
    """Return the setting with q or χ changed by a share, or with λ changed by a number.

    The (1+1) EA keeps its λ, and no other algorithm drops below two offspring.
    """
    if key != "lambda":
        return replace(setting, **{key: getattr(setting, key) * (1 + change)})
    return replace(setting, lam=max(2, setting.lam + int(change))) if setting.lam > 1 else setting


def smallest_share(excess: Callable[[float], float]) -> float:
    """Return the smallest relative change that is noticed, or NaN if none that we try is.

    `excess` maps a change to a number that is at least 1 if it is noticed. Between two of the tried
    shares, it is interpolated as a power of the change.
    """
    for share in SHARES:
        if excess(share) >= 1:
            low = SHARES[SHARES.index(share) - 1] if share > SHARES[0] else share / 2
            power = math.log(excess(share) / excess(low)) / math.log(share / low)
            return float(f"{share / excess(share) ** (1 / power):.2g}")
    return math.nan


def smallest_count(excess: Callable[[float], float]) -> float:
    """Return the smallest change of λ for which `excess` is at least 1, or NaN if we find none."""
    for count in OFFSPRING:
        if excess(count) >= 1:
            return bisect_left(range(count), True, count // 2 + 1, key=lambda k: excess(k) >= 1)
    return math.nan


def tabulate(given: Given) -> Tables:
    """Make a row for each figure and parameter.

    This needs only the number of runs that the study asks for, and not the runs themselves.
    """
    runs: dict[Setting, int] = {}
    for point in given.studied:
        if point.runs >= FEWEST_RUNS and point.max_evaluations is None:
            runs[point.setting] = max(point.runs, runs.get(point.setting, 0))

    @cache
    def excess(settings: tuple[Setting, ...], key: str, sign: int, size: float) -> float:
        shifts = [
            (exact.quick_mean(changed(setting, key, sign * size)) - given.mean(setting))
            / given.solve(setting).sd_evaluations
            * math.sqrt(runs[setting])
            for setting in settings
        ]
        return min(math.hypot(*shifts), 1e100) / noticed_shift(len(settings), LEVEL)

    rows = []
    for figure, points in published.points().groupby("experiment"):
        ours = _simulated(published.settings(points), runs)
        if not ours:
            continue
        for key in ("q", "chi", "lambda"):
            search = smallest_count if key == "lambda" else smallest_share
            up, down = (search(partial(excess, ours, key, sign)) for sign in (1, -1))
            rows.append(
                {"figure": figure, "parameter": key, "points": len(ours), "up": up, "down": down}
                | {"increase": _words(key, up), "decrease": _words(key, -down)}
            )
    columns = ["figure", "parameter", "points", "up", "down", "increase", "decrease"]
    return {"sensitivity": DataFrame(rows, columns=columns)}


def _simulated(settings: list[Setting], runs: dict[Setting, int]) -> tuple[Setting, ...]:
    """Return the settings that have runs. One that has both stopping rules counts once."""
    found: dict[Setting, Setting] = {}
    for setting in settings:
        if setting in runs:
            found.setdefault(replace(setting, stop="accepted"), setting)
    return tuple(found.values())


def _words(key: str, change: float) -> str:
    """Format a change for the table, such as +4% or −2."""
    if np.isnan(change):
        return "none tried"
    shown = f"{change:+.0f}" if key == "lambda" else f"{100 * change:+.2g}%"
    return shown.replace("-", "−")


TOPIC = Topic(
    name="sensitivity",
    heading="The two experiments",
    also_solves=published.also_solves,
    tabulate=tabulate,
    tables={
        "sensitivity": Layout(
            "What the figures' tests would notice",
            "The smallest change in our simulator that the test of simulated against exact means "
            f"notices {POWER:.0%} of the time.",
            "figure",
            "parameter points increase decrease",
            {
                "figure": Column("figure", TEXT, "the figure whose test it is"),
                "parameter": Column("parameter", TEXT, "what is changed; the (1+1) EA keeps its λ"),
                "points": CHI_SQUARED_TEST["points"],
                "increase": Column("increase", TEXT, "the smallest one that is noticed"),
                "decrease": Column("decrease", TEXT, "the same downwards"),
            },
        )
    },
)
