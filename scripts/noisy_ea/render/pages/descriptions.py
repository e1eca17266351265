"""Describe an experiment in words, for a reader who has only its output folder."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from pandas import DataFrame, concat

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.keys import CHOICE_KEYS, KEYS
from noisy_ea.model.setting import Setting, short
from noisy_ea.render.figures.measures import BARS, marks_along, measure, rows_of
from noisy_ea.render.figures.title import INSTANCE, OPERATORS, PROBLEM, USUAL
from noisy_ea.render.labels import as_typed, formula_in_tex, is_gaussian, kind_of
from noisy_ea.render.numbers import EVALUATIONS, cell, distinct_cells
from noisy_ea.render.series_names import plain
from noisy_ea.render.text import markdown, markdown_label
from noisy_ea.study.model import Curve, Experiment

MOST_LISTED = 20
NOISES = {
    "bitwise": "Bit-wise noise flips each bit of an evaluated copy with probability q/n",
    "one-bit": "One-bit noise flips one bit of an evaluated copy with probability q",
    "gaussian": "Gaussian noise adds a normal variable of standard deviation σ to the fitness",
}
# What each kind of mark means, in a figure with runs.
MARKS = {
    "exact_line": "Dashed lines are exact values from a Markov chain.",
    "exact_mark": "A cross is a single exact value from a Markov chain.",
    "budget": "A dotted line is the budget.",
    "median": "A hollow mark is the median where some runs were stopped.",
    "hopeless": "On the dotted line, a hollow mark means that half the runs or more were stopped.",
    "heavy_median": "A hollow mark with a bar is the median with the quartiles, where rare long "
    "runs make the mean unreliable.",
}

# A function that returns the title of the paper's figure with an experiment's settings, if any.
Titles = Callable[[Experiment], str | None]


def figure_in_brief(experiment: Experiment) -> str:
    """Return a figure's alternative text, for a reader who cannot see it."""
    if experiment.y == "ecdf":
        return "The share of runs that end within each budget"
    if experiment.y == "fitness":
        return "The true fitness of the best current parent against the evaluations"
    shown = {"evaluations": "Runtime", "iterations": "Iterations", "success": "The success rate"}
    return f"{shown[experiment.y]} against {_symbol(experiment.singles, experiment.x)}"


def no_title(_experiment: Experiment) -> str | None:
    """Return None. This is the `Titles` function of a study that is not about the paper."""
    return None


def figure_caption(experiment: Experiment) -> str:
    """Return the caption of an experiment's figure, with all its settings."""
    return f"{figure_in_brief(experiment)}. {settings_in_words(experiment)}"


def caption_for_a_paper(experiment: Experiment, runtimes: DataFrame) -> str:
    """Return a figure's caption in Markdown, which also explains the marks that it has."""
    shared, own = describe(experiment)
    labels = {curve.algorithm: curve.label for curve in experiment.curves}
    functions = {curve.algorithm for curve in experiment.curves if curve.code}
    # Algorithms without a label share a sentence if their parameters are the same.
    alike, algorithms = defaultdict(list), []
    for name, text in own.items():
        if label := labels[name]:
            algorithms.append(f"“{markdown_label(label)}” is {markdown(text)}")
        elif name in functions:
            algorithms.append(markdown(f"“{name}” is {text}"))
        else:
            kind, word, parameters = text.removesuffix(".").partition(" with ")
            alike[word + parameters].append(kind)
    if phrases := [" and ".join(kinds) + parameters for parameters, kinds in alike.items()]:
        algorithms.append(markdown(f"We study {', and '.join(phrases)}."))
    ending = _joined(_runs(experiment), describe_figure(experiment), *_marks(experiment, runtimes))
    opening = f"{figure_in_brief(experiment)}. {shared}"
    return _joined(markdown(opening), *algorithms, markdown(ending))


def _marks(experiment: Experiment, runtimes: DataFrame) -> list[str]:
    """Return a sentence on each kind of mark that the experiment's figure has."""
    rows = rows_of(experiment, runtimes)
    if not rows["runs"].any():
        return []
    if experiment.y == "ecdf":
        return ["Solid lines are shares of the runs. Dashed ones are exact chances, where known."]
    if experiment.y == "fitness":
        return [
            "Solid lines are means of the runs, with a band between the quartiles. Dashed ones are "
            "exact means, where known. A finished run stays at the optimum."
        ]
    marks = measure(experiment, rows).marks
    present = concat(marks_along(marks, curve) for curve in experiment.curves).notna().any()
    sentences = [sentence for kind, sentence in MARKS.items() if present[kind]]
    if experiment.y == "success":
        return ["Marks and bars show the share of runs and its 95% interval.", *sentences]
    if present["mean"]:
        return [
            f"Filled marks and their bars show the {BARS[experiment.error_bars][1]}.",
            *sentences,
        ]
    return sentences


def trace_caption(experiment: Experiment) -> str:
    """Return the caption of the figure of a traced experiment's progress."""
    return (
        f"Progress in {experiment.name}: the median evaluations until the best parent first "
        f"reaches a fitness, with the band between the quartiles. {settings_in_words(experiment)}"
    )


def settings_in_words(experiment: Experiment) -> str:
    """Return sentences on the problem, the noise, each algorithm, the runs and the budget."""
    shared, own = describe(experiment)
    algorithms = (f"“{name}” is {text}" for name, text in own.items())
    return _joined(shared, *algorithms, _runs(experiment), describe_figure(experiment))


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def describe(experiment: Experiment) -> tuple[str, dict[str, str]]:
    """Return sentences on the problem and the noise, and a phrase on each algorithm by its name."""
    singles = experiment.singles
    problem = f"The problem is {_values(singles, 'problem')}{_with(singles, PROBLEM[1:])}."
    algorithms = {}
    for name in dict.fromkeys(curve.algorithm for curve in singles):
        own = [curve for curve in singles if curve.algorithm == name]
        kinds = dict(map(kind_of, own))
        keys = [key for key in ("mu", "lambda") if any(key in left for left in kinds.values())]
        keys += OPERATORS
        keys += [key for key in INSTANCE if _values(own, key) != _values(singles, key)]
        if code := own[0].code:
            algorithms[name] = f"the function {code}{_with(own, ['selection', *keys])}."
        else:
            algorithms[name] = " or ".join(f"the {k} EA" for k in kinds) + f"{_with(own, keys)}."
    return f"{problem} {_noise(singles)}", algorithms


def _noise(singles: list[Curve]) -> str:
    """Return a sentence on each kind of noise."""
    if all(curve.points[0].setting.is_noise_free for curve in singles):
        return "There is no noise."
    sentences = []
    for kind in dict.fromkeys(curve.given["noise"] for curve in singles):
        own = [curve for curve in singles if curve.given["noise"] == kind]
        sentences.append(f"{NOISES[kind]}, where {_values(own, 'q')}.")
    if any(curve.given["p"] != 1 for curve in singles):
        sentences.append(f"Noise strikes an evaluation with probability {_values(singles, 'p')}.")
    return " ".join(sentences)


def _runs(experiment: Experiment) -> str:
    if runs := experiment.points[0].runs:
        return f"Each setting has {runs:,} {'run' if runs == 1 else 'runs'}."
    return "All values are exact, and computed from a Markov chain."


def describe_figure(experiment: Experiment) -> str:
    """Return sentences on the budget of a run, and on the figure's unit."""
    sentences = []
    if budget := _budget(experiment):
        sentences.append(f"The budget of a run is {budget}.")
    elif experiment.points[0].runs:
        sentences.append("No run is stopped before it finds the optimum.")
    if experiment.normalise:
        sentences.append(f"Runtimes are divided by {_formula(experiment.normalise.text)}.")
    return " ".join(sentences)


def _budget(experiment: Experiment) -> str | None:
    """Describe the evaluations after which a run is stopped, if any run has such a limit."""
    if experiment.budget_formula:
        return f"{_formula(experiment.budget_formula.text)} evaluations"
    budgets = [point.max_evaluations for point in experiment.points]
    if not (limits := sorted(set(filter(None, budgets)))):
        return None
    ends = " to ".join(cell(end, EVALUATIONS) for end in dict.fromkeys([limits[0], limits[-1]]))
    return f"{ends} evaluations" + (", and some settings have none" if None in budgets else "")


def _with(singles: list[Curve], keys: Iterable[str]) -> str:
    """Return a phrase such as " with λ = 8 and χ = 2", for the keys that have unusual values."""
    parts = []
    for key in keys:
        if {curve.given[key] for curve in singles} - {None, USUAL.get(key)}:
            words = "the mutation rate χ/n for " if key == "chi" else ""
            parts.append(words + _values(singles, key))
    if len(parts) > 1:
        return f" with {', '.join(parts[:-1])} and {parts[-1]}"
    return f" with {parts[0]}" if parts else ""


def _values(singles: list[Curve], key: str) -> str:
    """State the values that a key has on these curves, as in "n ∈ {16, 32}" or "Jump or Cliff"."""
    values = [value for value in dict.fromkeys(c.given[key] for c in singles) if value is not None]
    if key in CHOICE_KEYS:
        return " or ".join(_choice(key, value) for value in values)
    symbol = _symbol(singles, key)
    return (
        f"{symbol} = {_listed(values)}" if len(values) == 1 else f"{symbol} ∈ {{{_listed(values)}}}"
    )


def _symbol(singles: list[Curve], key: str) -> str:
    return "σ" if key == "q" and is_gaussian(singles) else KEYS[key].symbol


def _choice(key: str, value: Any) -> str:
    if key == "stop":
        return f"runs that last until an optimum is {value}"
    return KEYS[key].labels.get(value) or f"the fitness {as_typed(value)}"


def _listed(values: list) -> str:
    numbers = [value for value in values if not isinstance(value, str)]
    texts = dict(zip(numbers, distinct_cells(numbers), strict=True))
    shown = [texts.get(value) or _formula(value) for value in values]
    if len(numbers) == len(values) > MOST_LISTED:
        return f"{len(values)} values from {texts[min(numbers)]} to {texts[max(numbers)]}"
    return ", ".join(shown)


def _formula(text: str) -> str:
    """Write a formula as in print, such as ⌊14·ln(n)⌋."""
    return plain(formula_in_tex(Formula(text)))


def noise_per_bit(experiment: Experiment) -> str:
    """Return a sentence with the noise's probability for each bit.

    It helps a user who wrote q: 1/n but meant 1/n for each bit, which is q: 1.
    """
    settings = [point.setting for point in experiment.points]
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
