"""Describe an experiment in words, for a reader who has only its output folder."""

from collections.abc import Callable
from typing import Any

from noisy_ea.model.keys import CHOICE_KEYS, KEYS, PLAIN
from noisy_ea.model.setting import Setting, short
from noisy_ea.render.labels import as_typed
from noisy_ea.render.numbers import EVALUATIONS, cell, distinct_cells
from noisy_ea.study.model import Curve, Experiment

MOST_LISTED = 20

# A function that returns the title of the paper's figure with an experiment's settings, if any.
Titles = Callable[[Experiment], str | None]


def figure_in_brief(experiment: Experiment) -> str:
    """Return a figure's alternative text, for a reader who cannot see it."""
    if experiment.y == "ecdf":
        return "The share of runs that end within each budget"
    shown = {"evaluations": "Runtime", "iterations": "Iterations", "success": "The success rate"}
    return f"{shown[experiment.y]} against {KEYS[experiment.x].symbol}"


def no_title(_experiment: Experiment) -> str | None:
    """Return None. This is the `Titles` function of a study that is not about the paper."""
    return None


def figure_caption(experiment: Experiment) -> str:
    """Return the caption of an experiment's figure, with all its settings."""
    runs = experiment.points[0].runs
    source = f"from {runs:,} simulated runs for each setting" if runs else "from exact values"
    sentences = [f"{figure_in_brief(experiment)} in {experiment.name}, {source}."]
    return " ".join(filter(None, [*sentences, describe_figure(experiment), _all(experiment)]))


def trace_caption(experiment: Experiment) -> str:
    """Return the caption of the figure of a traced experiment's progress."""
    return (
        f"Progress in {experiment.name}: the median evaluations until the best parent first "
        f"reaches a fitness, with the band between the quartiles. {_all(experiment)}"
    )


def _all(experiment: Experiment) -> str:
    shared, own = describe(experiment)
    return " ".join(filter(None, [shared, *(f"{name}: {text}" for name, text in own.items())]))


def describe(experiment: Experiment) -> tuple[str, dict[str, str]]:
    """Return a text on the parameters that all algorithms share, and one on each one's others."""
    names = dict.fromkeys(curve.algorithm for curve in experiment.curves)
    parts = {
        name: _parameters([curve for curve in experiment.curves if curve.algorithm == name])
        for name in names
    }
    first, *others = parts.values()
    shared = [part for part in first if all(part in other for other in others)] if others else []
    own = {
        name: "; ".join(part for part in all_parts if part not in shared) or "nothing else"
        for name, all_parts in parts.items()
    }
    sentences = [f"All algorithms have {'; '.join(shared)}."] if shared else []
    sentences.append(_per_bit([point.setting for point in experiment.points]))
    return " ".join(sentences).strip(), {name: f"{text}." for name, text in own.items()}


def describe_figure(experiment: Experiment) -> str:
    """Return sentences on what the figure's own labels leave unsaid."""
    sentences = []
    if experiment.points[0].runs and experiment.y != "ecdf" and len(experiment.curves) > 1:
        sentences.append("Series are shifted sideways so that all bars show.")
    if budget := _budget(experiment):
        sentences.append(f"A run succeeds if it ends within {budget} evaluations.")
    if experiment.normalise:
        sentences.append(f"The figure divides runtimes by {as_typed(experiment.normalise.text)}.")
    return " ".join(sentences)


def _budget(experiment: Experiment) -> str | None:
    """Return the budget that decides a run's success, as a number or a formula, if there is one."""
    if experiment.budget:
        return cell(experiment.budget, EVALUATIONS)
    if experiment.budget_formula:
        return as_typed(experiment.budget_formula.text)
    return None


def _parameters(curves: list[Curve]) -> list[str]:
    """Return a phrase for each parameter of one algorithm, unless it goes without saying."""
    settings = [point.setting for curve in curves for point in curve.points]
    parts = []
    for key in KEYS:
        if key in curves[0].given:
            given = [curve.given[key] for curve in curves]
        else:  # It runs along the axis.
            given = [setting.all_columns()[key] for setting in settings]
        values = [value for value in dict.fromkeys(given) if value is not None]
        if not values or values == [PLAIN.get(key)]:
            continue
        if key in CHOICE_KEYS:
            parts.append(" or ".join(_choice(key, value) for value in values))
        else:
            parts.append(f"{KEYS[key].symbol} = {_listed(values)}")
    return parts


def _choice(key: str, value: Any) -> str:
    return KEYS[key].labels.get(value) or f"the fitness {as_typed(value)}"


def _listed(values: list) -> str:
    numbers = [value for value in values if not isinstance(value, str)]
    texts = dict(zip(numbers, distinct_cells(numbers), strict=True))
    shown = [texts.get(value, value) for value in values]
    if len(numbers) == len(values) > MOST_LISTED:
        return f"{len(values)} values from {texts[min(numbers)]} to {texts[max(numbers)]}"
    return as_typed(", ".join(shown))


def _per_bit(settings: list[Setting]) -> str:
    """Return a sentence with the noise's probability for each bit.

    It helps a user who wrote q: 1/n but meant 1/n for each bit, which is q: 1.
    """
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
    noise = "Noise" if all(setting.p == 1 for setting in noisy) else "If it strikes, noise"
    return f"{noise} flips each bit with probability q/n: {', down to '.join(rates)}."


def _rate(setting: Setting) -> str:
    rate = setting.q / setting.n
    return cell(rate, ".3g") if rate else "below 1e−308"
