"""The names that a figure's legend gives its series, as plain text for tables."""

import re
from collections import defaultdict

from noisy_ea.render.labels import series_labels
from noisy_ea.study.labels import DOLLAR
from noisy_ea.study.model import Experiment, Point

# All the TeX that a label of ours can hold, in the order in which it is replaced.
PLAIN = (
    (r"\\mathrm\{(.*?)\}", r"\1"),
    (r"\\lambda", "λ"),
    (r"\\chi ?", "χ"),
    (r"\\mu ?", "μ"),
    (r"\\beta ?", "β"),
    (r"\\sigma ?", "σ"),
    (r"\\,", " "),
    (r"\\lfloor ", "⌊"),
    (r"\\rfloor", "⌋"),
    (r"\\lceil ", "⌈"),
    (r"\\rceil", "⌉"),
    (r"\\cdot ", "·"),
    (r"\\left|\\right", ""),
    (r"\\log_\{?(\d+)\}?", r"log\1"),
    (r"\^\{(\w+)\}", r"^\1"),
    (r"\{", "("),
    (r"\}", ")"),
    (r"\\", ""),
)


def series_names(experiment: Experiment, whole_labels: bool) -> dict[Point, str]:
    """Return the name of each point's series. A point that is in two series gets both names.

    If the figure has panels, the name also holds what the panel's title says. With
    `math: true`, it keeps its mathematics between dollar signs.
    """
    curves = experiment.singles if experiment.is_over_time else list(experiment.curves)
    names = defaultdict(list)
    for curve, label in zip(curves, series_labels(curves, whole_labels), strict=True):
        for point in dict.fromkeys(curve.points):
            names[point].append(label if experiment.math else plain(label))
    return {point: as_text("; ".join(own)) for point, own in names.items()}


def plain(label: str) -> str:
    """Convert a label from matplotlib's notation to plain Unicode text."""
    parts = DOLLAR.split(label)
    for place in range(1, len(parts), 2):
        for tex, text in PLAIN:
            parts[place] = re.sub(tex, text, parts[place])
    return "".join(part.replace(r"\$", "$") for part in parts).strip()


def as_text(name: str) -> str:
    """Put a space before a name that a spreadsheet would take for a formula."""
    return f" {name}" if name.startswith(("=", "+", "-", "@")) else name
