"""Collect the numbers that the article and the report quote."""

import math
from typing import Any

from pandas import DataFrame

from noisy_ea.analysis.statistics import ALPHA
from noisy_ea.exact.runtime import CHAIN
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.figures.comparison import BAND
from noisy_ea.paper.symbols import sharp_form
from noisy_ea.paper.theorem.formula import TOLERANCE, largest_by_chain
from noisy_ea.proofs import sharp_form as proof

Facts = dict[str, Any]


def facts(tables: Tables) -> dict[str, Facts]:
    """Return the quoted numbers by section and name. The tables must be of the paper's study."""
    return {
        "figures": _figures(tables),
        "remarks": _remarks(tables),
        "theorem": _theorem(tables),
        "sharp": _sharp_form(tables),
        "conjectures": _conjectures(tables),
        "lemmas": _lemmas(tables),
    }


def _figures(tables: Tables) -> Facts:
    summary, points = tables["summary"], tables["comparison"]
    least_p = tables["comparison_tests"].groupby("figure")["p"].min()
    sensitivity = tables["sensitivity"].set_index(["parameter", "figure"])
    flat = summary.query("experiment == 'figure1'")["mean_normalised"]
    return {
        "level": ALPHA,
        "points": len(points),
        "runs_each": points["published_runs"].max(),
        "runs": summary["runs"].sum(),
        "evaluations": (summary["runs"] * summary["mean"]).sum(),
        "lowest": flat.min(),
        "highest": flat.max(),
        "least_p": least_p.to_dict(),
        "noticed": sensitivity.loc["q"][["up", "down"]].max(axis=1).to_dict(),
        "unnoticed": sensitivity.loc["chi", "figure2"].to_dict(),
        "unnoticed_offspring": sensitivity.loc["lambda", "figure2"]["up"],
        "in_band": {
            source: int((points[f"z_{source}_exact"].abs() <= BAND).sum())
            for source in ("published", "simulated")
        },
        "first_point": _first(points),
        "stopping": tables["conventions"].set_index("candidate")["p"].to_dict(),
    }


def _remarks(tables: Tables) -> Facts:
    plus, slower = tables["plus_over_comma"], tables["one_plus_one_over_plus"]
    growth = tables["one_plus_one_growth"].dropna(subset="exponent")
    return {
        "plus_least": plus["exact_ratio"].min() - 1,
        "plus_most": plus["exact_ratio"].max() - 1,
        "plus_iterations": (plus["iterations_ratio"] - 1).abs().max(),
        "slower_first": _first(slower),
        "slower_last": _last(slower),
        "growth_first": _first(growth),
        "growth_last": _last(growth),
    }


def _theorem(tables: Tables) -> Facts:
    rows = tables["theorem3_formula"].query("inside")
    growth = tables["theorem3_growth_n"].set_index("n")
    small_misses = (growth["over_formula"] - 1).abs().groupby("n").max()
    return _first(tables["theorem3_criterion"]) | {
        "tolerance": TOLERANCE,
        "counts": rows["series"].value_counts().to_dict(),
        "smallest": rows["n"].min(),
        "largest": rows["n"].max(),
        "largest_by_chain": largest_by_chain(rows),
        "chain_at_smallest": ((rows["method"] == CHAIN) & (rows["n"] == rows["n"].min())).sum(),
        "miss_at_64": small_misses[64],
        "miss_at_1024": small_misses[1024],
    }


def _sharp_form(tables: Tables) -> Facts:
    on_grid = tables["theorem3_formula"].query("inside")["over_sharp_form"]
    approach = tables["theorem3_sharp_form"]["over_sharp_form"]
    linear = tables["theorem3_growth_lambda"].query("series == 'n' and selection == 'comma'")
    controls = tables["theorem3_proof"]["control"]
    return {
        "on_grid": (on_grid.min(), on_grid.max()),
        "approach": (approach.min(), approach.max()),
        "with_n_offspring": {
            n.bit_length() - 1: mean / n / sharp_form(Setting("comma", n, n, q=1))
            for n, mean in zip(linear["n"], linear["mean_accepted"], strict=True)
        },
        "inequalities": int((~controls).sum()),
        "controls": int(controls.sum()),
        "settings_a": len(list(proof.settings(math.inf))),
        "settings_b": len(list(proof.small_settings(math.inf))),
        "largest": max(*proof.SIZES, *proof.SMALL_SIZES),
        "figure2": _last(tables["theorem3_lower_bound"].query("q == 0.01")),
    }


def _conjectures(tables: Tables) -> Facts:
    series = tables["theorem3_growing_noise"]
    strong = series.query("series == 'at the threshold, large q'")
    return {
        "at_256": series.query("n == 256").set_index("q")["over_formula"].to_dict(),
        "strongest": _last(strong),
        "threshold": tables["theorem3_threshold"]["threshold"].max(),
    }


def _lemmas(tables: Tables) -> Facts:
    beyond, lemma11 = tables["figure2_beyond"], tables["lemma11_probability"]
    return {
        "largest": tables["lemmas_by_setting"]["n"].max(),
        "lemma11_fails_from": lemma11["n"][~lemma11["holds"]].min(),
        "figure2_enough": beyond["enough_normalised"].max(),
        "figure2_needs": beyond["lemma12_constant"].max(),
        # λ = ln n leaves a gap ε to the threshold, which is half of what Lemma 12 needs.
        "figure2_gap": 1 - 2 / beyond["lemma12_constant"].max(),
        "figure2": {
            exponent: beyond.set_index("n")["normalised"][2**exponent] for exponent in (10, 22, 24)
        },
    }


def _first(table: DataFrame) -> Facts:
    return table.to_dict("records")[0]


def _last(table: DataFrame) -> Facts:
    return table.to_dict("records")[-1]
