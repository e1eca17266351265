"""How the tables of theorem.py are shown."""

from noisy_ea.render.layouts import RATIO, Layout

COLUMNS = {
    "over_bound": ("T/bound", RATIO),
    "lambda_over_ln_n": ("λ/ln n", ".1f"),
    "lemma12_constant": ("C", ".2f"),
    "second_term_share": ("2nd term", ".0%"),
    "first_slope": ("slope", ".6f"),
    "constant": ("exp(χ+q)/χ", ".6f"),
    "over_constant": ("ratio", ".6f"),
    "over_second_term": ("T/2nd term", RATIO),
    "first_growth": ("1st part", RATIO),
    "rest_growth": ("rest", RATIO),
}
for ratio, header in (("normalised", "T/(n ln n)"), ("over_bound", "T/bound")):
    COLUMNS |= {f"{ratio}_low": (f"{header} from", RATIO), f"{ratio}_high": (f"{header} to", RATIO)}
for stop, runtime in (("accepted", "T"), ("sampled", "S")):
    COLUMNS |= {
        f"normalised_{stop}": (f"{runtime}/(n ln n)", RATIO),
        f"over_bound_{stop}": (f"{runtime}/bound", RATIO),
        f"simulated_over_bound_{stop}": (f"simulated {runtime}/bound", RATIO),
        f"half_interval_over_bound_{stop}": ("±", ".3f"),
        f"slowdown_{stop}": (f"{runtime} over noise-free", RATIO),
    }

INSIDE = "Inside means within the theorem's conditions: q bounded, and λ ≥ C ln n with Lemma 12's C"
KEY = f"T ends when the optimum is accepted, S when it is sampled. {INSIDE}"
OURS = "our numerical finding, not the paper's"
RATIOS = "normalised_accepted normalised_sampled " + " ".join(
    f"{column}_{stop}"
    for stop in ("accepted", "sampled")
    for column in ("over_bound", "simulated_over_bound", "half_interval_over_bound")
)
SERIES = "series selection n"

LAYOUTS = {
    f"theorem3_{name}": Layout(caption, keys, values, COLUMNS)
    for name, caption, keys, values in (
        (
            "criterion",
            "The rule: growth of each part of the runtime over that of the bound's fastest term, "
            "from the last size but one to n. Above 1 rejects, as it must for a control",
            "bound table series selection",
            "n control first_growth rest_growth outcome",
        ),
        (
            "growth_n",
            f"Growth in n, at χ = q = 1. {KEY}",
            "selection n",
            f"lambda inside {RATIOS} slowdown_accepted slowdown_sampled method",
        ),
        (
            "growth_lambda",
            f"Growth in λ, at χ = q = 1. {KEY}",
            SERIES,
            f"lambda inside second_term_share {RATIOS} method",
        ),
        (
            "rates",
            f"Other rates, at λ = ⌈C ln n⌉. {KEY}",
            SERIES,
            f"lambda lemma12_constant inside {RATIOS} method",
        ),
        (
            "varying_q",
            f"Noise that depends on n, at χ = 1 and λ = ⌊14 ln n⌋. {KEY}",
            SERIES,
            f"lambda q inside {RATIOS} method",
        ),
        (
            "controls",
            f"Controls, with λ = ⌊14 ln n⌋ unless stated. {KEY}",
            SERIES,
            f"lambda q inside {RATIOS} method",
        ),
        (
            "first_term",
            "The first term alone: the slope of T/n against ln n from √n to n, at a fixed λ. The "
            f"constant is {OURS}. {INSIDE}",
            "selection chi q n",
            "lambda inside first_slope constant over_constant",
        ),
        (
            "second_term",
            f"The second term alone: T over nλ ln ln λ / ln λ, at χ = q = 1. Its size is {OURS}. "
            f"{INSIDE}",
            SERIES,
            "lambda inside second_term_share over_second_term",
        ),
        (
            "simulated",
            "Simulated runtime with 95% confidence intervals",
            "experiment algorithm chi? q? mu? samples? n lambda",
            "runs censored normalised normalised_low normalised_high over_bound over_bound_low "
            "over_bound_high",
        ),
    )
}
