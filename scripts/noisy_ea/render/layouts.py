"""What each table is called, and which of its columns a reader sees. The CSV has them all."""

from typing import NamedTuple


class Column(NamedTuple):
    header: str
    number_format: str = ""  # Empty for text.


class Layout(NamedTuple):
    caption: str
    columns: str


RATIO, COUNT, EVALUATIONS, SCORE, P_VALUE = "#.4g", ".0f", ",.0f", "+.2f", ".2g"

COLUMNS = {
    "n": Column("n", COUNT),
    "lambda": Column("λ", COUNT),
    "chi": Column("χ", "g"),
    "q": Column("q", "g"),
    "runs": Column("runs", COUNT),
    "censored": Column("censored", COUNT),
    "mean": Column("mean", EVALUATIONS),
    "half_interval": Column("±", EVALUATIONS),
    "sd": Column("sd", EVALUATIONS),
    "mean_at_least": Column("mean at least", EVALUATIONS),
    "z": Column("z", SCORE),
    "points": Column("points", COUNT),
    "chi_squared": Column("χ²", ".1f"),
    "p": Column("p", P_VALUE),
    "level": Column("level", "g"),
    "z_published_exact": Column("z pub−ex", SCORE),
    "z_simulated_exact": Column("z sim−ex", SCORE),
    "z_simulated_published": Column("z sim−pub", SCORE),
    "log_error": Column("relative error", ".3f"),
    "p_slower": Column("p (slower)", P_VALUE),
    "exponent": Column("local exponent", ".2f"),
    "normalised": Column("T/(n ln n)", RATIO),
    "over_bound": Column("T/bound", RATIO),
    "lambda_over_ln_n": Column("λ/ln n", ".1f"),
    "lemma12_constant": Column("C", ".2f"),
    "second_term_share": Column("2nd term", ".0%"),
    "drift_bound": Column("drift bound", EVALUATIONS),
    "bound_over_exact": Column("bound/exact", RATIO),
    "bits": Column("bits", EVALUATIONS),
    "probability": Column("Table 1", ".6f"),
    "frequency": Column("simulated", ".6f"),
    "lemma": Column("lemma", COUNT),
    "cases": Column("cases", EVALUATIONS),
    "ratio": Column("worst ratio", ".10g"),
    "distance": Column("d", COUNT),
    "used": Column("used in proof"),
    "small_terms": Column("o(1) terms"),
    "best_lambda": Column("best λ", COUNT),
    "smallest_lambda": Column("smallest λ", COUNT),
    "smallest_over_ln_n": Column("smallest λ/ln n", ".2f"),
    "exact_normalised": Column("exact T/(n ln n)", RATIO),
    "mean_normalised": Column("simulated", RATIO),
    "half_interval_normalised": Column("±", ".2f"),
    "closer": Column("P(closer)", ".3g"),
    "further": Column("P(further)", ".3g"),
    "further_over_closer": Column("further/closer", ".3g"),
    "mean_over_n2": Column("T/n²", RATIO),
    "half_interval_over_n2": Column("±", ".2f"),
    "at_least_over_n2": Column("at least", RATIO),
    "known_over_n2": Column("known", RATIO),
}
for source in ("published", "simulated", "exact"):
    COLUMNS[f"{source}_mean"] = Column(source, EVALUATIONS)
    COLUMNS[f"{source}_sd"] = Column("sd", EVALUATIONS)
    COLUMNS[f"{source}_ratio"] = Column(source, RATIO)
for ratio in ("normalised", "over_bound"):
    COLUMNS[f"{ratio}_low"] = Column("from", RATIO)
    COLUMNS[f"{ratio}_high"] = Column("to", RATIO)
for stop, runtime in (("accepted", "T"), ("sampled", "S")):
    COLUMNS[f"normalised_{stop}"] = Column(f"{runtime}/(n ln n)", RATIO)
    COLUMNS[f"over_bound_{stop}"] = Column(f"{runtime}/bound", RATIO)
    COLUMNS[f"simulated_over_bound_{stop}"] = Column("sim.", RATIO)
    COLUMNS[f"half_interval_over_bound_{stop}"] = Column("±", ".3f")
    COLUMNS[f"slowdown_{stop}"] = Column(f"{runtime}/noise-free", RATIO)
    COLUMNS[f"slope_{stop}"] = Column(f"slope of {runtime}", SCORE)

OVER_BOUND = " ".join(
    f"{column}_{stop}"
    for stop in ("accepted", "sampled")
    for column in ("over_bound", "simulated_over_bound", "half_interval_over_bound")
)
STOPS = "T ends when the optimum is accepted, S when it is sampled"

LAYOUTS = {
    "runtimes": Layout(
        "Evaluations: simulated mean with its 95% interval, and the exact value",
        "experiment algorithm n lambda runs censored mean half_interval sd mean_at_least "
        "exact_mean exact_sd z",
    ),
    "claims": Layout("Verdicts", "statement verdict evidence"),
    "comparison": Layout(
        "Evaluations at the published points, with z-scores of the means",
        "experiment algorithm n published_mean published_sd simulated_mean simulated_sd "
        "exact_mean exact_sd z_published_exact z_simulated_exact z_simulated_published",
    ),
    "comparison_tests": Layout(
        "Overall tests of the z-scores", "figure test points chi_squared p level passed"
    ),
    "plus_over_comma": Layout(
        "Runtime of plus over comma selection in Figure 1",
        "n published_ratio simulated_ratio log_error exact_ratio",
    ),
    "one_plus_one_over_plus": Layout(
        "Runtime of the (1+1) EA over the (1+λ) EA in Figure 2",
        "n published_ratio simulated_ratio log_error p_slower exact_ratio",
    ),
    "one_plus_one_growth": Layout("The (1+1) EA's exact evaluations", "n q exact_mean exponent"),
    "theorem3_simulated": Layout(
        "Simulated runtime with 95% confidence intervals",
        "experiment algorithm n lambda runs censored normalised normalised_low normalised_high "
        "over_bound over_bound_low over_bound_high",
    ),
    "theorem3_growth_n": Layout(
        f"Growth in n, at χ = q = 1. {STOPS}",
        f"selection n lambda normalised_accepted normalised_sampled {OVER_BOUND} "
        "slowdown_accepted slowdown_sampled",
    ),
    "theorem3_growth_lambda": Layout(
        f"Growth in λ, at χ = q = 1. The theorem needs λ/ln n of about C or more. {STOPS}",
        f"series selection n lambda lambda_over_ln_n second_term_share {OVER_BOUND}",
    ),
    "theorem3_rates": Layout(
        f"Other rates, at λ = ⌈C ln n⌉ with Lemma 12's C. {STOPS}",
        f"chi q lemma12_constant selection n lambda normalised_accepted {OVER_BOUND}",
    ),
    "theorem3_drift": Layout(
        "The variable drift theorem on the exact drift, in evaluations",
        "chi q selection n lambda exact_mean drift_bound bound_over_exact",
    ),
    "theorem3_controls": Layout(
        f"Controls, which must not be bounded. {STOPS}", f"series selection n lambda {OVER_BOUND}"
    ),
    "theorem3_criterion": Layout(
        f"The criterion on each series. {STOPS}",
        "table series selection n slope_accepted slope_sampled outcome",
    ),
    "lemma5": Layout(
        "Table 1: a true bit given the noisy bit, both relative to the parent",
        "n chi q true_bit noisy_bit bits probability frequency z holds",
    ),
    "lemmas": Layout(
        "Each clause where it is tightest. A ratio of 1 or more means that it holds",
        "lemma clause used cases ratio n lambda distance holds small_terms",
    ),
    "lemmas_by_setting": Layout(
        "Each clause at its tightest distance in each setting",
        "lemma clause selection n lambda chi q distance ratio",
    ),
    "conventions": Layout("What the published numbers imply", "question candidate evidence fits"),
    "slips": Layout("Slips", "slip confirmed theorem_depends evidence"),
    "best_lambda": Layout(
        "The best λ, and the smallest λ within twice its runtime (ours, exact)",
        "selection q n best_lambda normalised smallest_lambda smallest_over_ln_n",
    ),
    "one_bit": Layout(
        "One-bit noise at λ = ⌊14 ln n⌋, with 95% intervals (ours)",
        "q selection n lambda exact_normalised runs mean_normalised half_interval_normalised z",
    ),
    "one_bit_test": Layout(
        "One-bit noise: simulated against exact means, in one test", "points chi_squared p"
    ),
    "one_bit_steps": Layout(
        "Where one iteration of plus selection takes the parent (ours, exact)",
        "noise q n distance closer further further_over_closer",
    ),
    "leading_ones": Layout(
        "LeadingOnes under bit-wise noise, with 95% intervals (ours, simulated)",
        "q algorithm n lambda runs censored mean_over_n2 half_interval_over_n2 at_least_over_n2 "
        "known_over_n2",
    ),
}
