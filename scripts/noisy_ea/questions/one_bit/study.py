"""Does the theorem carry over to one-bit noise, as the authors expect?"""

import math
from dataclasses import replace

from pandas import DataFrame, Series

from noisy_ea import exact
from noisy_ea.analysis.statistics import ALPHA, chi_squared, n_ln_n
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import BOTH, FIGURE_1_LAMBDA, bound
from noisy_ea.paper.theorem.layouts import OVER_BOUND
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.questions import search
from noisy_ea.questions.question import Facts, Question
from noisy_ea.render.numbers import COUNT, RATE, RATIO, TEXT
from noisy_ea.render.tables.layouts import CHI_SQUARED_TEST, HALF_INTERVAL, Column, Layout

NOISE = {"noise": "one-bit", "lambda": FIGURE_1_LAMBDA}
EXACT = NOISE | {"exact_only": True, "selection": "comma"}
SIMULATED = {
    f"one_bit q = {q}": NOISE
    | {"q": q, "sizes": [2**k for k in (6, 8, 10, 12, 14)], "runs": 30}
    | {"algorithms": {selection: {"selection": selection} for selection in BOTH}}
    for q in (0.5, 1)
}
SERIES = SIMULATED | {
    "one_bit_sweep": EXACT
    | {"q": [0.25, 0.5, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 1], "sizes": ["2^8", "2^10", "2^16"]}
    | {"algorithms": {"comma": {}}},
    "one_bit_crossing": EXACT | {"q": [0.95, 1], "sizes": "2^8..2^16", "algorithms": {"comma": {}}},
    "one_bit_always": EXACT
    | {"q": 1, "sizes": ["2^8", "2^12", "2^16", "2^20"]}
    | {
        "algorithms": {
            "⌊14 ln n⌋": {},
            "⌊100 ln n⌋": {"lambda": "floor(100 * ln(n))"},
            "n": {"lambda": "n"},
        }
    },
}
THRESHOLD_RATES, THRESHOLD_SIZES = (0.25, 0.5, 0.8, 0.9, 0.95), (2**8, 2**64, 2**1000)
DISTANCES = (64, 16, 4, 1)
# If runtime / bound grows by more than this factor across the sizes, we call it unbounded.
EXPLODED = 10


def simulated(given: Given) -> DataFrame:
    """Tabulate the simulated runtimes beside the exact ones, divided by n ln n."""
    points = given.rows(*SIMULATED)
    scale = n_ln_n(points["n"])
    return points[["q", "selection", "n", "lambda", "runs", "z"]].assign(
        exact_normalised=points["exact_mean"] / scale,
        mean_normalised=points["mean_normalised"],
        half_interval_normalised=points["half_interval"] / scale,
    )


def solved(given: Given, experiment: str) -> DataFrame:
    """Tabulate an experiment's exact runtimes, divided by n ln n and by the theorem's bound."""
    points = given.rows(experiment)
    bounds = [n * bound(n, lam) for n, lam in zip(points["n"], points["lambda"], strict=True)]
    return points[["algorithm", "q", "n", "lambda"]].assign(
        normalised=points["exact_mean"] / n_ln_n(points["n"]),
        over_bound=points["exact_mean"] / bounds,
    )


def last_steps(given: Given) -> DataFrame:
    """Tabulate the chances that one iteration near the optimum moves closer to it or away."""
    largest = [given.curves(name)[0].points[-1].setting for name in SIMULATED]
    rows = []
    for setting in (*largest, replace(largest[-1], noise="bitwise")):
        for distance in DISTANCES:
            law = exact.laws_at_distance(setting, distance).parent[0]
            progress = exact.progress_axis(law)
            closer, further = law[progress > 0].sum(), law[progress < 0].sum()
            rows.append(
                {"noise": setting.noise, "q": setting.q, "n": setting.n, "distance": distance}
                | {"closer": closer, "further": further, "further_over_closer": further / closer}
            )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    """Return this question's tables by name, from its runs and exact values."""
    thresholds = DataFrame(
        search.threshold_row(
            Setting("comma", n, 1, q=q, noise="one-bit"), (1 - q) / math.e, given.mean
        )
        for q in THRESHOLD_RATES
        for n in THRESHOLD_SIZES
        if n <= given.largest
    )
    return {
        "one_bit_threshold": thresholds,
        "one_bit_sweep": solved(given, "one_bit_sweep").sort_values(["n", "q"]),
        "one_bit_crossing": solved(given, "one_bit_crossing").sort_values(["n", "q"]),
        "one_bit_always": solved(given, "one_bit_always").rename(columns={"algorithm": "series"}),
        "one_bit_steps": last_steps(given),
        "one_bit": simulated(given),
        "one_bit_test": DataFrame([chi_squared(given.rows(*SIMULATED)["z"])]),
    }


def _by_strength(sweep: DataFrame) -> dict[float, float]:
    """Return the normalised runtime for each q, at the largest n."""
    return sweep[sweep["n"] == sweep["n"].max()].set_index("q")["normalised"].to_dict()


def _always_is_milder(tables: Tables) -> Series:
    """Return, for each n, whether the runtime is smaller at q = 1 than at q = 0.95."""
    runtime = tables["one_bit_crossing"].pivot(index="n", columns="q", values="normalised")
    return runtime[1] < runtime[0.95]


def _linear(tables: Tables) -> Series:
    """Return the runtimes with λ = n, divided by the theorem's bound."""
    return tables["one_bit_always"].query("series == 'n'")["over_bound"]


def conditions(tables: Tables) -> dict[str, bool]:
    """Check each statement of the written answer against the tables."""
    runtime = _by_strength(tables["one_bit_sweep"])
    milder = _always_is_milder(tables)
    logarithmic = tables["one_bit_always"].query("series != 'n'").groupby("series")["over_bound"]
    return {
        "the smallest λ approaches the guessed limit": search.gap(tables["one_bit_threshold"])
        < search.CLOSE,
        "q = 0.95 is far worse than both 0.8 and 1": runtime[0.95]
        > EXPLODED * max(runtime[0.8], runtime[1]),
        "a logarithmic λ outgrows the bound at q = 1": bool(
            (logarithmic.last() > EXPLODED * logarithmic.min()).all()
        ),
        "λ = n stays within the bound at q = 1": bool(_linear(tables).is_monotonic_decreasing),
        "q = 1 is milder than 0.95 from one size on": bool(
            milder.is_monotonic_increasing and milder.nunique() == 2
        ),
        "the simulation agrees with the exact values": bool(
            tables["one_bit_test"]["p"].item() >= ALPHA
        ),
    }


def facts(tables: Tables) -> Facts:
    """Return the numbers that the written answer quotes."""
    return {
        "gap": search.gap(tables["one_bit_threshold"]),
        "rates": len(THRESHOLD_RATES),
        "largest": tables["one_bit_threshold"]["n"].max(),
        # Where the threshold reaches 14 ln n.
        "most_noise": 1 + math.e * math.expm1(-1 / 14),
        "swept": tables["one_bit_sweep"]["n"].max(),
        "runtime": _by_strength(tables["one_bit_sweep"]),
        "always": tables["one_bit_always"]["n"].max(),
        "linear": (_linear(tables).iloc[0], _linear(tables).iloc[-1]),
        "milder_from": _always_is_milder(tables).idxmax(),
    }


COLUMNS = search.COLUMNS | {
    "q": Column("q", RATE, "the chance that one-bit noise flips one uniform bit of a copy"),
    "series": Column("series", TEXT, "how λ grows with n"),
    "limit": Column("guessed limit", ".2f", "−1/ln(1 − (1 − q) exp(−χ)), which is not proved"),
    "exact_normalised": Column(
        "exact T/(n ln n)", RATIO, "the exact mean evaluations, over n ln n"
    ),
    "mean_normalised": Column("simulated", RATIO, "the same for the mean of our runs"),
    "half_interval_normalised": Column(HALF_INTERVAL, ".2f", "half the interval of that"),
    "over_bound": OVER_BOUND,
    "distance": Column("d", COUNT, "the parent's distance to the optimum"),
    "closer": Column("P(closer)", ".3g", "the chance that the next parent is closer"),
    "further": Column("P(further)", ".3g", "the chance that it is further away"),
    "further_over_closer": Column("further/closer", ".3g", "above 1, the parent is pushed away"),
}
TOPIC = Topic(
    name="one_bit",
    heading="Open questions",
    series=SERIES,
    tabulate=tabulate,
    tables={
        "one_bit_threshold": Layout(
            "The smallest λ under one-bit noise",
            "Comma selection on OneMax at χ = 1, from exact values. The best runtime is taken over "
            "a grid of λ.",
            "q n",
            "smallest_lambda smallest_over_ln_n limit over_limit",
            COLUMNS,
        ),
        "one_bit_sweep": Layout(
            "One-bit noise of every strength",
            "Comma selection on OneMax at χ = 1 and λ = ⌊14 ln n⌋, as q goes up to 1.",
            "n q",
            "lambda normalised",
            COLUMNS,
        ),
        "one_bit_crossing": Layout(
            "Where certain noise is the milder",
            "Comma selection on OneMax at χ = 1 and λ = ⌊14 ln n⌋, under one-bit noise at q = 0.95 "
            "and at q = 1.",
            "n q",
            "lambda normalised",
            COLUMNS,
        ),
        "one_bit_always": Layout(
            "One-bit noise in every evaluation",
            "Comma selection on OneMax at χ = q = 1, with three sizes of population.",
            "series n",
            "lambda normalised over_bound",
            COLUMNS,
        ),
        "one_bit_steps": Layout(
            "The last steps under one-bit noise",
            "Where one iteration of plus selection takes the parent, at χ = 1 and λ = ⌊14 ln n⌋. "
            "Bit-wise noise stands beside it.",
            "noise q n distance",
            "closer further further_over_closer",
            COLUMNS | {"q": Column("q", RATE, "the expected number of bits that noise flips")},
        ),
        "one_bit": Layout(
            "One-bit noise, simulated and exact",
            "Both selections on OneMax, at χ = 1 and λ = ⌊14 ln n⌋.",
            "selection q n",
            "lambda exact_normalised runs mean_normalised half_interval_normalised z",
            COLUMNS,
        ),
        "one_bit_test": Layout(
            "The test of our simulation under one-bit noise",
            "All simulated means against the exact ones, in one test at level 0.01.",
            "points",
            "chi_squared p",
            CHI_SQUARED_TEST,
        ),
    },
    picture=Picture(
        "one_bit",
        "questions.one_bit.figure",
        "Comma selection at χ = 1. Left and middle, λ = ⌊14 ln n⌋. Right, the smallest λ "
        "within twice the best runtime.",
    ),
)
QUESTION = Question("Does the result carry over to one-bit noise?", TOPIC, conditions, facts)
