"""The (μ,λ) and (μ+λ) EA on OneMax: how large must λ/μ be, and do more parents ever pay?"""

import math

from pandas import DataFrame

from noisy_ea.frames import Tables
from noisy_ea.paper.symbols import BOTH
from noisy_ea.questions import medians
from noisy_ea.render.layouts import Layout
from noisy_ea.topic import Given, Picture, Topic

MU = 32
RATIOS = {
    "comma": (2, 2.25, 2.5, 2.75, 3, 3.25, 3.5, 4, 4.5, 5, 6, 8),
    "plus": (1 / 32, 1 / 8, 1 / 2, 1, 2, 4, 8),
}
# Budgets are some ten times what a ratio that copes takes.
THRESHOLD = {
    f"parents n = {n}": {
        "sizes": n,
        "mu": MU,
        "q": [0, 0.5, 1, 2],
        "runs": 9,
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
    }
}


def thresholds(sweep: DataFrame) -> DataFrame:
    """The least ratio from which on most runs finish, and the one tried before it."""
    rows = []
    for (selection, n, q), tried in sweep.groupby(["selection", "n", "q"]):
        tried = tried.sort_values("ratio", ascending=False)
        copes = (tried["success"] > 0.5).cummin()
        rows.append(
            {"selection": selection, "n": n, "q": q, "too_small": tried["ratio"][~copes].max()}
            | {"enough": tried["ratio"][copes].min(), "guess": math.exp(1 + q)}
        )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    sweep = medians.medians(given, *THRESHOLD)
    sweep["ratio"] = sweep["lambda"] / sweep["mu"]
    best = medians.fastest(medians.medians(given, "parents_pay"), ["selection", "q", "mu"])
    return {
        "parents_threshold": thresholds(sweep),
        "parents_best": best.sort_values(["selection", "q", "mu"]),
        "parents_ratio": sweep,
    }


def finding(tables: Tables) -> str:
    table = tables["parents_threshold"]
    table = table[table["n"] == table["n"].max()].dropna(subset="enough")
    comma, plus = (table[table["selection"] == selection] for selection in ("comma", "plus"))
    noisy = comma[comma["q"] > 0]
    if noisy.empty or plus.empty:
        return "Too few runs finished to show a threshold."
    listed = ", ".join(f"{row.enough:g} at q = {row.q:g}" for row in comma.itertuples())
    guesses = ", ".join(f"{guess:.1f}" for guess in noisy["guess"])
    below = (noisy["enough"] < noisy["guess"]).all()
    return (
        f"With μ = {MU} at n = {table['n'].max()}, most runs of the (μ,λ) EA finish once λ/μ is "
        f"{listed}, so the guess exp(χ+q), which gives {guesses} under noise, "
        f"{'is too high' if below else 'is not refuted'} at this size. For the (μ+λ) EA, "
        f"λ/μ = {plus['enough'].max():g} is enough at every q tried. {_pay(tables['parents_best'])}"
    )


def _pay(best: DataFrame) -> str:
    gains, unclear = [], []
    for q, rows in best.groupby("q"):
        one, more = (
            medians.fastest(part, ["q"]).to_dict("records")[0]
            for part in (rows[rows["mu"] == 1], rows[rows["mu"] > 1])
        )
        if medians.clearly_below(more, one):
            times = one["median"] / more["median"]
            gain = f"{times:.1f} times as fast" if times > 0 else "where one parent fails"
            gains.append(f"q = {q:g} (μ = {more['mu']}, {gain})")
        else:
            unclear.append(f"{q:g}")
    where = f"With the best λ for each, at n = {best['n'].max()}, more parents"
    if not gains:
        return f"{where} bring no clear gain at any q tried."
    rest = f", and bring no clear gain at q = {' or '.join(unclear)}" * bool(unclear)
    return f"{where} pay at {' and '.join(gains)}{rest}."


COLUMNS = medians.COLUMNS | {
    "ratio": ("λ/μ", ".3g"),
    "too_small": ("λ/μ too small", ".3g"),
    "enough": ("λ/μ enough", ".3g"),
    "guess": ("exp(χ+q)", ".2f"),
}
TOPIC = Topic(
    name="parents",
    title="What do parent populations need, and do they pay?",
    series=SERIES,
    tabulate=tabulate,
    conclude=finding,
    tables={
        "parents_threshold": Layout(
            f"The least λ/μ tried from which on most runs finish, at μ = {MU} (ours, simulated)",
            "selection n q",
            "too_small enough guess",
            COLUMNS,
        ),
        "parents_best": Layout(
            "Evaluations at n = 256, with the best λ tried for each μ (ours, simulated)",
            "selection q mu",
            f"lambda {medians.VALUES}",
            COLUMNS,
        ),
        "parents_ratio": Layout(
            f"Evaluations for each λ/μ, at μ = {MU} (ours, simulated)",
            "selection n q ratio",
            medians.VALUES,
            COLUMNS,
        ),
    },
    picture=Picture(
        "parents",
        f"OneMax at χ = 1. Above, μ = {MU} as λ grows. Below, each μ with its best λ.",
    ),
)
