"""Define the titles, captions and columns of the tables about Theorem 3."""

from pandas import DataFrame

from noisy_ea.render.numbers import COUNT, RATIO, TEXT
from noisy_ea.render.pages.prose import miss_at_most
from noisy_ea.render.tables.layouts import Column, Layout

BOUND = "n ln n + nλ ln ln λ / ln λ"
FORMULA_IS = "our formula for the runtime at a large n, in which nothing is fitted"
OURS = "our result, not the paper's"

OVER_BOUND = Column("T/bound", RATIO, f"the mean evaluations T over the theorem's bound, {BOUND}")
OVER_FORMULA = Column("exact over formula", ".5f", f"the exact mean over {FORMULA_IS}")
OVER_SHARP_FORM = Column(
    "over the sharp form",
    ".3f",
    "the exact mean over our Theorem A, which is the paper's bound with both its constants",
)
LEMMA_12_CONSTANT = Column("C", ".2f", "−2/ln(1 − exp(−χ−q)); the paper's proof needs λ ≥ C ln n")
INSIDE = Column(
    "inside",
    TEXT,
    "whether the main theorem's conditions hold: q is bounded, and λ ≥ C ln n with "
    "C = −2/ln(1 − exp(−χ−q))",
)
COLUMNS = {
    "series": Column("series", TEXT, "the family of settings that the row belongs to"),
    "inside": INSIDE,
    "over_bound": OVER_BOUND,
    "lemma12_constant": LEMMA_12_CONSTANT,
    "ratio": OVER_FORMULA,
    "over_formula": OVER_FORMULA,
    "over_sharp_form": OVER_SHARP_FORM,
    "second_term_share": Column("2nd term", ".0%", f"the second term's share of the bound {BOUND}"),
    "first_slope": Column("slope", ".6f", "of the exact T/n against ln n, from √n to n"),
    "constant": Column("exp(χ+q)/χ", ".6f", f"the slope that we predict, which is {OURS}"),
    "over_constant": Column("ratio", ".6f", "the slope over that prediction"),
    "over_second_term": Column("T/2nd term", RATIO, "the exact mean T over nλ ln ln λ / ln λ"),
}
for stop, runtime in (("accepted", "T"), ("sampled", "S")):
    until = f"the exact mean evaluations {runtime} until the optimum is {stop}"
    COLUMNS |= {
        f"normalised_{stop}": Column(f"{runtime}/(n ln n)", RATIO, f"{until}, over n ln n"),
        f"over_bound_{stop}": Column(
            f"{runtime}/bound", RATIO, f"{runtime} over the theorem's bound, {BOUND}"
        ),
        f"simulated_over_bound_{stop}": Column(
            f"simulated {runtime}/bound", RATIO, "the same for the mean of our runs"
        ),
        f"half_interval_over_bound_{stop}": Column(
            f"95% CI of {runtime} (±)", ".3f", "half the confidence interval of that"
        ),
        f"slowdown_{stop}": Column(
            f"{runtime} over noise-free", RATIO, f"{runtime} over the exact T at q = 0"
        ),
    }
RATIOS = (
    "normalised_accepted normalised_sampled "
    "over_bound_accepted simulated_over_bound_accepted half_interval_over_bound_accepted "
    "over_bound_sampled simulated_over_bound_sampled half_interval_over_bound_sampled"
)


def _errors_in_percent(criterion: DataFrame) -> DataFrame:
    errors = ("chain_worst_miss", "integral_worst_miss")
    return criterion.assign(**{key: criterion[key].map(miss_at_most, "ignore") for key in errors})


CRITERION = Layout(
    "The test of the main theorem",
    "Our formula says that noise costs a constant factor over the noise-free runtime, which has "
    "the theorem's order. A model is accepted if the exact mean is within 1% of it at every "
    "setting. Each control is wrong on purpose, and must be rejected.",
    "model",
    "control settings within chain_settings chain_worst_miss integral_settings "
    "integral_worst_miss outcome",
    {
        "model": Column("model", TEXT, "the formula, or the mistake made in it; r is χ + q"),
        "control": Column("control", TEXT, "whether it is wrong on purpose"),
        "settings": Column("settings", COUNT, "how many it is tested at"),
        "within": Column("within 1%", COUNT, "those at which it is that close to the exact mean"),
        "chain_settings": Column(
            "by the whole chain", COUNT, "the settings that the whole Markov chain solves"
        ),
        "chain_worst_miss": Column("largest error (whole chain)", "g", "among those, rounded up"),
        "integral_settings": Column(
            "with the integral",
            COUNT,
            "the others. There the solver integrates as the formula does, so their agreement is "
            "partly built in",
        ),
        "integral_worst_miss": Column("largest error (integral)", "g", "among those, rounded up"),
        "outcome": Column("outcome", TEXT, "accepted or rejected"),
    },
    _errors_in_percent,
    decides=("theorem3",),
)
FORMULA = Layout(
    "The settings of the main theorem's test",
    "The exact mean on OneMax against our formula, at each setting of the test. The study's seed "
    "draws the two grids.",
    "series selection n",
    "lambda chi q inside ratio over_sharp_form method",
    COLUMNS,
    decides=("theorem3",),
)
_SIMULATED = {
    "normalised": Column("T/(n ln n)", RATIO, "the runs' mean evaluations T, over n ln n"),
    "over_bound": OVER_BOUND,
}
for name, column in tuple(_SIMULATED.items()):
    for end, word, side in (("low", "from", "lower"), ("high", "to", "upper")):
        meaning = f"the {side} end of its 95% confidence interval"
        _SIMULATED[f"{name}_{end}"] = Column(f"{column.header} {word}", RATIO, meaning)
SERIES = {
    "theorem3_growth_n": Layout(
        "The runtime as n grows",
        "Both algorithms against the main theorem's bound, at χ = q = 1 and λ = ⌊14 ln n⌋.",
        "selection n",
        f"lambda inside over_formula over_sharp_form {RATIOS} slowdown_accepted slowdown_sampled "
        "method",
        COLUMNS,
    ),
    "theorem3_growth_lambda": Layout(
        "The runtime with larger populations",
        "Exact runtimes against the main theorem's bound at χ = q = 1, as λ grows like ln² n, √n "
        "and n.",
        "series selection n",
        f"lambda inside second_term_share {RATIOS} method",
        COLUMNS,
    ),
    "theorem3_rates": Layout(
        "The runtime at other rates of mutation and noise",
        "Exact runtimes against the main theorem's bound, with the least λ that its proof allows.",
        "series selection n",
        f"lambda lemma12_constant inside {RATIOS} method",
        COLUMNS,
    ),
    "theorem3_varying_q": Layout(
        "The runtime under weaker noise",
        "Exact runtimes against the main theorem's bound, at χ = 1 and λ = ⌊14 ln n⌋.",
        "series selection n",
        f"lambda q inside {RATIOS} method",
        COLUMNS,
    ),
    "theorem3_controls": Layout(
        "The runtime outside the theorem's conditions",
        "Exact runtimes against the main theorem's bound where λ is too small or q grows without "
        "limit. Unless the series says otherwise, χ = 1 and λ = ⌊14 ln n⌋.",
        "series selection n",
        f"lambda q inside {RATIOS} method",
        COLUMNS,
    ),
    "theorem3_first_term": Layout(
        "The bound's first term alone",
        "At a fixed λ, only the term n ln n makes the mean evaluations T grow faster than n. Its "
        "constant is therefore the slope of T/n against ln n.",
        "selection chi q n",
        "lambda inside first_slope constant over_constant",
        COLUMNS,
    ),
    "theorem3_second_term": Layout(
        "The bound's second term alone",
        "Exact runtimes at χ = q = 1, where λ is √n or n and the second term outweighs the first.",
        "series selection n",
        "lambda inside second_term_share over_second_term",
        COLUMNS,
    ),
    "theorem3_simulated": Layout(
        "Our runs against the bound",
        "Each simulated setting on OneMax, whether or not it meets the main theorem's conditions.",
        "experiment algorithm chi? q? mu? samples? start_distance? n lambda",
        "runs censored normalised normalised_low normalised_high over_bound over_bound_low "
        "over_bound_high",
        _SIMULATED,
    ),
}
