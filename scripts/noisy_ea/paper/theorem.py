"""Theorem 3, E[T] = O(n ln n + nλ ln ln λ / ln λ), against exact runtimes.

The criterion, fixed in advance: fit T/bound = c (ln n)^s to a series' three largest sizes. The
series is bounded if s < 1/2, midway between a right bound (0) and one that lacks a logarithm (1).
"""

import numpy as np
import pandas as pd
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.analysis.summary import part
from noisy_ea.setting import CHOICES

FITTED_SIZES = 3
MOST_SLOPE = 0.5
STOPS = CHOICES["stop"]
SETTING = ["selection", "n", "lambda", "chi", "q"]
TOO_SMALL = "bound / ln n"


def second_term(n: Series, lam: Series) -> Series:
    """ln ln λ / ln λ is held at its peak, at λ = e^e, for smaller λ, where it means nothing."""
    log_lambda = np.maximum(np.log(lam), np.e)
    return n * lam * np.log(log_lambda) / log_lambda


def bound(points: DataFrame) -> Series:
    """The theorem's bound with both hidden constants set to 1."""
    return n_ln_n(points["n"]) + second_term(points["n"], points["lambda"])


def lemma12_constant(chi: Series, q: Series) -> Series:
    """The C in λ ≥ C ln n that the proof of Lemma 12 asks for."""
    return -2 / np.log1p(-np.exp(-chi - q))


def simulated_table(runtimes: DataFrame) -> DataFrame:
    """Simulated runtime over n ln n and over the bound, with confidence intervals."""
    points = runtimes.query("problem == 'onemax' and runs > 0")
    table = points[["experiment", "algorithm", "n", "lambda", "runs", "censored"]].copy()
    for name, scale in (("normalised", n_ln_n(points["n"])), ("over_bound", bound(points))):
        table[name] = points["mean"] / scale
        table[f"{name}_low"] = (points["mean"] - points["half_interval"]) / scale
        table[f"{name}_high"] = (points["mean"] + points["half_interval"]) / scale
    return table


def exact_tables(theory: DataFrame, runtimes: DataFrame) -> dict[str, DataFrame]:
    """Growth in n and in λ, other rates, controls, and the criterion on all of them."""
    tables = {
        name: _ratios(part(theory, name), runtimes)
        for name in ("growth_n", "growth_lambda", "rates", "controls")
    }
    growth = tables["growth_n"].assign(series="λ = ⌊14 ln n⌋")
    noise_free = part(theory, "noise_free").query("stop == 'accepted'")
    baseline = growth.merge(noise_free, on=["selection", "n"], how="left")["exact_mean"]
    tables["growth_n"] = growth.assign(
        **{f"slowdown_{stop}": growth[f"mean_{stop}"] / baseline for stop in STOPS}
    )
    too_small = growth.assign(series=TOO_SMALL)
    for column in too_small.filter(like="over_bound"):
        too_small[column] *= np.log(growth["n"])
    tables["controls"] = pd.concat([tables["controls"], too_small], ignore_index=True)
    return tables | {"criterion": criterion(tables)}


def _ratios(points: DataFrame, runtimes: DataFrame) -> DataFrame:
    """One row for both stopping rules, with the simulation of the same setting if there is one."""
    table = points.query("stop == 'accepted'")[["series", *SETTING]].reset_index(drop=True)
    table["lambda_over_ln_n"] = table["lambda"] / np.log(table["n"])
    table["lemma12_constant"] = lemma12_constant(table["chi"], table["q"])
    table["second_term_share"] = second_term(table["n"], table["lambda"]) / bound(table)
    simulated = runtimes.query("noise == 'bitwise' and problem == 'onemax' and runs > 0")
    for stop in STOPS:
        exact = _lookup(table, points, stop)["exact_mean"]
        ours = _lookup(table, simulated, stop)
        table[f"mean_{stop}"] = exact
        table[f"normalised_{stop}"] = exact / n_ln_n(table["n"])
        table[f"over_bound_{stop}"] = exact / bound(table)
        table[f"simulated_over_bound_{stop}"] = ours["mean"] / bound(table)
        table[f"half_interval_over_bound_{stop}"] = ours["half_interval"] / bound(table)
    return table


def _lookup(table: DataFrame, source: DataFrame, stop: str) -> DataFrame:
    matching = source[source["stop"] == stop].drop_duplicates(SETTING)
    return table[SETTING].merge(matching, on=SETTING, how="left")


def criterion(tables: dict[str, DataFrame]) -> DataFrame:
    rows = []
    for name, table in tables.items():
        for (series, selection), points in table.groupby(["series", "selection"], sort=False):
            top = points.nlargest(FITTED_SIZES, "n")
            slopes = {
                f"slope_{stop}": _slope(top["n"], top[f"over_bound_{stop}"]) for stop in STOPS
            }
            rows.append(
                {"table": name, "series": series, "selection": selection, "n": top["n"].max()}
                | slopes
                | {"outcome": _outcome(list(slopes.values()))}
            )
    return DataFrame(rows)


def _slope(n: Series, ratio: Series) -> float:
    if len(n) < FITTED_SIZES:
        return np.nan
    if np.isinf(ratio).any():
        return np.inf
    return float(np.polyfit(np.log(np.log(n)), np.log(ratio), 1)[0])


def _outcome(slopes: list[float]) -> str:
    if np.isnan(slopes).any():
        return "too few sizes"
    if max(slopes) < MOST_SLOPE:
        return "bounded"
    return "unbounded" if min(slopes) >= MOST_SLOPE else "depends on the stopping rule"
