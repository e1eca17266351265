"""LeadingOnes under bit-wise noise: where a logarithmic λ breaks down, and which λ does not."""

import numpy as np
from pandas import DataFrame

from noisy_ea.frames import Tables
from noisy_ea.paper.symbols import BOTH, FIGURE_1_LAMBDA
from noisy_ea.questions import medians
from noisy_ea.questions.search import TOLERATED_SLOWDOWN
from noisy_ea.render.layouts import COUNT, RATIO, Layout
from noisy_ea.topic import Given, Picture, Topic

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
# In units of n²: some ten times what a λ that copes takes.
BUDGET = 20
LARGE = {
    f"leading_ones n = {n}": {
        "problem": "leadingones",
        "selection": "plus",
        "q": 1,
        "sizes": n,
        "runs": 11,
        "max_evaluations": BUDGET * n**2,
        "algorithms": {
            LOGARITHMIC: {"lambda": FIGURE_1_LAMBDA},
            LINEAR: {"lambda": [f"floor(n / {divisor})" for divisor in DIVISORS]},
        },
    }
    for n in (256, 512, 1024, 2048)
}


def noise_free_iterations(n: int, chi: float) -> float:
    """Of the (1+1) EA: each fitness i is met with chance 1/2, and left with p(1 - p)^i."""
    p = chi / n
    return float((1 / (2 * p * (1 - p) ** np.arange(n))).sum())


def small_sizes(given: Given) -> DataFrame:
    points = given.rows(*SMALL).reset_index(drop=True)
    known = points.query("q == 0 and `lambda` == 1")
    expected = known.apply(lambda row: 2 * noise_free_iterations(row["n"], row["chi"]), axis=1)
    scale = points["n"] ** 2
    table = points[["q", "algorithm", "n", "lambda", "runs", "censored"]].assign(
        mean_over_n2=points["mean"] / scale,
        half_interval_over_n2=points["half_interval"] / scale,
        at_least_over_n2=points["mean_at_least"] / scale,
        known_over_n2=expected / scale,
    )
    return table.join(medians.medians(given, *SMALL)[medians.VALUES.split()[1:]])


def enough_offspring(sweep: DataFrame) -> DataFrame:
    """For each n, the least λ from which on all medians are within twice the best one."""
    rows = []
    for n, tried in sweep.groupby("n"):
        linear = tried[tried["algorithm"] == LINEAR].sort_values("lambda", ascending=False)
        copes = (linear["median"] <= TOLERATED_SLOWDOWN * linear["median"].min()).cummin()
        enough = linear["lambda"][copes].min()
        logarithmic = tried[tried["algorithm"] == LOGARITHMIC].iloc[0]
        rows.append(
            {"n": n, "enough": enough, "n_over_enough": n / enough}
            | {
                "too_few": linear["lambda"][~copes].max(),
                "best_over_n2": linear["median"].min() / n**2,
            }
            | {"success": logarithmic["success"], "runs": logarithmic["runs"]}
        )
    return DataFrame(rows)


def tabulate(given: Given) -> Tables:
    sweep = medians.medians(given, *LARGE)
    return {
        "leading_ones_enough": enough_offspring(sweep),
        "leading_ones_lambda": sweep,
        "leading_ones": small_sizes(given),
    }


def finding(tables: Tables) -> str:
    table = tables["leading_ones_enough"]
    broken, sizes = table[table["success"] < 0.5], table["n"]
    text = f"At q = 1, the paper's λ = ⌊14 ln n⌋ still finishes most runs at n = {sizes.max()}. "
    if len(broken):
        shares = " and ".join(f"{row.success:.0%} at n = {row.n}" for row in broken.itertuples())
        text = (
            f"At q = 1, the paper's λ = ⌊14 ln n⌋ breaks down: of {table['runs'].min()} runs, "
            f"those that finish within {BUDGET} n² evaluations are {shares}. "
        )
    found = table.dropna(subset="enough")
    if len(found) < 3:
        return text + "There are too few sizes to say how λ must grow."
    listed = ", ".join(f"{row.enough:.0f} at n = {row.n}" for row in found.itertuples())
    most, least = found["n_over_enough"].max(), found["n_over_enough"].min()
    # n/λ stays put if λ is linear, and grows almost like n if it is logarithmic.
    linear = most / least < (found["n"].max() / found["n"].min()) ** 0.5
    return text + (
        f"The least λ tried that stays within twice the best median is {listed}. That is "
        f"n/{most:.0f} to n/{least:.0f}, so on these {len(found)} sizes and a coarse grid, λ "
        + ("appears to have to grow linearly." if linear else "grows more slowly than n.")
    )


TOPIC = Topic(
    name="leading_ones",
    title="What does LeadingOnes need?",
    series=SMALL | LARGE,
    tabulate=tabulate,
    conclude=finding,
    tables={
        "leading_ones_enough": Layout(
            "LeadingOnes at q = 1, plus selection: the λ that is enough (ours, simulated)",
            "n",
            "success too_few enough n_over_enough best_over_n2",
            {
                "success": ("finished at ⌊14 ln n⌋", ".0%"),
                "too_few": ("λ too small", COUNT),
                "enough": ("λ enough", COUNT),
                "n_over_enough": ("n/λ", ".0f"),
                "best_over_n2": ("best median/n²", ".2f"),
            },
        ),
        "leading_ones_lambda": Layout(
            "LeadingOnes at q = 1, plus selection: evaluations for each λ (ours, simulated)",
            "algorithm n lambda",
            medians.VALUES,
            medians.COLUMNS,
        ),
        "leading_ones": Layout(
            "LeadingOnes under bit-wise noise, with the mean's 95% interval. Known is the "
            "noise-free (1+1) EA's expectation, at two evaluations an iteration (ours, simulated)",
            "algorithm q n",
            "lambda runs censored mean_over_n2 half_interval_over_n2 at_least_over_n2 "
            "known_over_n2 median",
            {
                "mean_over_n2": ("T/n²", RATIO),
                "half_interval_over_n2": ("±", ".2f"),
                "at_least_over_n2": ("at least", RATIO),
                "known_over_n2": ("known", RATIO),
            },
        ),
    },
    picture=Picture(
        "leading_ones",
        "Above, λ = ⌊14 ln n⌋ and the (1+1) EA at three strengths of noise. Below, plus "
        "selection at q = 1 as λ grows.",
    ),
)
