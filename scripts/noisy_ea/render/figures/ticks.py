"""Ticks and their labels. We choose them ourselves, so that all forms of a figure agree."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from noisy_ea.render.figures.lettering import text_width
from noisy_ea.render.labels import number_in_tex
from noisy_ea.render.numbers import distinct_cells

Ticks = dict[float, str]

MOST_DIGITS = 20
# From here on, a reader would have to count a tick's zeros.
LARGEST_PLAIN = 1e6
# The fewest ticks on a logarithmic axis. With fewer, it cannot be told from a linear one.
FEWEST = 3


def even_ticks(
    low: float, high: float, most: int = 7, whole: bool = False, fewest: int = 1
) -> Ticks:
    """Return evenly spaced ticks at round numbers, or with `whole` at whole numbers only."""
    locator = MaxNLocator(most, integer=whole, steps=[1, 2, 2.5, 5, 10], min_n_ticks=fewest)
    step = (high - low) / 1e6  # Removes what rounding has added to a tick.
    places = [0 if abs(x) < step else float(f"{x:.10g}") for x in locator.tick_values(low, high)]
    return _labelled([x for x in places if low <= x <= high and (not whole or x == round(x))])


def _labelled(places: list[float]) -> Ticks:
    if max(places, default=0) >= LARGEST_PLAIN:
        return {x: _scientific(x) for x in places}
    return dict(zip(places, value_labels(places), strict=True))


def _scientific(number: float) -> str:
    return f"${number_in_tex(np.format_float_scientific(number, trim='-')) if number else 0}$"


def log_ticks(
    base: int, low: float, high: float, most: int, by_exponent: bool, whole: bool = False
) -> Ticks:
    """Return ticks for a logarithmic axis. `low`, `high` and the ticks' places are exponents.

    The ticks are at the powers of the base, or at finer steps if those are too few. With
    `by_exponent`, finer steps are labelled as powers too.
    """
    first, last = math.ceil(low), math.floor(high)
    if last - first + 1 >= FEWEST:
        locator = MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=FEWEST)
        exponents = locator.tick_values(first, last)
        return {k: f"${base}^{{{round(k)}}}$" for k in exponents if first <= k <= last}
    if by_exponent:
        return {k: f"${base}^{{{k:.10g}}}$" for k in even_ticks(low, high, 4, fewest=FEWEST)}
    least, greatest = float(base) ** low, float(base) ** high
    decades = range(math.floor(math.log10(least)), math.ceil(math.log10(greatest)))
    digits = (1, 3) if greatest > 40 * least else (1, 2, 5)
    rounds = [float(f"{digit}e{decade}") for decade in decades for digit in digits]
    values = [value for value in rounds if least <= value <= greatest]
    if len(values) < FEWEST:
        values = list(even_ticks(least, greatest, 5, whole, FEWEST))
    return {math.log(value, base): label for value, label in _labelled(values).items()}


def thin_labels(axes: Axes, width: float, height: float, font: float) -> None:
    """Label only every second or third tick where labels would touch. Lengths are in points."""
    for axis, length in ((axes.xaxis, width), (axes.yaxis, height)):
        labels = [label.get_text() for label in axis.get_ticklabels()]
        low, high, *ticks = axis.get_transform().transform(
            np.array([*axis.get_view_interval(), *axis.get_ticklocs()])
        )
        places = length * (np.array(ticks) - low) / (high - low)
        sizes = [text_width(text, font) if axis is axes.xaxis else font for text in labels]
        starts, ends = places - np.array(sizes) / 2, places + np.array(sizes) / 2
        step = 1
        while (starts[step::step] < ends[:-step:step] + font / 4).any():
            step += 1
        axis.set_ticklabels(["" if i % step else label for i, label in enumerate(labels)])


def value_labels(values: Iterable[float]) -> list[str]:
    """Return a distinct label for each value."""
    return [f"${_shortened(text)}$" for text in distinct_cells(list(values))]


def _shortened(text: str) -> str:
    """Convert a number to TeX, leaving out the middle digits of a very long one."""
    if len(text) > MOST_DIGITS and text.isdigit():
        return rf"{text[0]}.{text[1:5]}\ldots {text[-5:]}\cdot 10^{{{len(text) - 1}}}"
    return number_in_tex(text)
