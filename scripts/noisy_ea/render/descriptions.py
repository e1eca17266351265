"""What an experiment ran, in words, for a reader who has only its folder."""

from noisy_ea.render.cells import cell, distinct_cells
from noisy_ea.render.labels import CHOICE_LABELS
from noisy_ea.setting import KEYS, PLAIN, Setting, short
from noisy_ea.study.model import Curve, Experiment

NAMES = {"lambda": "λ", "chi": "χ", "mu": "μ"}
MOST_LISTED = 6


def describe(experiment: Experiment) -> dict[str, str]:
    """By algorithm."""
    names = dict.fromkeys(curve.algorithm for curve in experiment.curves)
    return {
        name: _algorithm([curve for curve in experiment.curves if curve.algorithm == name])
        for name in names
    }


def _algorithm(curves: list[Curve]) -> str:
    settings = [point.setting for curve in curves for point in curve.points]
    parts = []
    for key in KEYS:
        if key in curves[0].given:
            values = list(dict.fromkeys(curve.given[key] for curve in curves))
        else:  # It runs along the axis.
            values = list(dict.fromkeys(setting.all_columns()[key] for setting in settings))
        if values == [PLAIN.get(key)]:
            continue
        if key in ("selection", "stop", "noise", "problem", "reevaluate"):
            parts.append(
                " or ".join(CHOICE_LABELS.get(value) or f"{value} selection" for value in values)
            )
        else:
            parts.append(f"{NAMES.get(key, key)} = {_listed(values)}")
    return "; ".join(parts) + "." + _per_bit(settings)


def _listed(values: list) -> str:
    numbers = [value for value in values if not isinstance(value, str)]
    texts = dict(zip(numbers, distinct_cells(numbers), strict=True))
    shown = [texts.get(value, value) for value in values]
    if len(shown) > MOST_LISTED:
        shown[2:-1] = ["…"]
    return ", ".join(shown).replace(" ** ", "^").replace(" / ", "/")


def _per_bit(settings: list[Setting]) -> str:
    """Whoever writes q: 1/n may mean a rate of 1/n for each bit, which is q: 1."""
    noisy = [setting for setting in settings if setting.noise == "bitwise" and setting.q]
    if not noisy:
        return ""
    noisy.sort(key=lambda setting: (-setting.q / setting.n, setting.n))
    strongest, weakest = noisy[0], noisy[-1]
    same = (strongest.q, strongest.n) == (weakest.q, weakest.n)
    ends = [strongest] if same else [strongest, weakest]
    strengths = distinct_cells([setting.q for setting in ends])
    rates = [
        f"{_rate(s)} at q = {q}, n = {short(s.n)}" for s, q in zip(ends, strengths, strict=True)
    ]
    return f" Noise flips each bit with probability q/n: {', down to '.join(rates)}."


def _rate(setting: Setting) -> str:
    rate = setting.q / setting.n
    return cell(rate, ".3g") if rate else "below 1e−308"
