"""Each point's series, by the name that the figure's legend gives it, as plain text."""

import re
from collections import defaultdict

from noisy_ea.render.labels import series_labels
from noisy_ea.study.model import Experiment, Point

# All the TeX that a label of ours can hold, in the order in which it is replaced.
PLAIN = (
    (r"\\mathrm\{(.*?)\}", r"\1"),
    (r"\\lambda", "λ"),
    (r"\\chi ?", "χ"),
    (r"\\mu ?", "μ"),
    (r"\\beta ?", "β"),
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
    """Across panels, a name also has the panel's title. A point in two series has both names."""
    curves = experiment.singles if experiment.y == "ecdf" else list(experiment.curves)
    names = defaultdict(list)
    for curve, label in zip(curves, series_labels(curves, whole_labels), strict=True):
        for point in dict.fromkeys(curve.points):
            names[point].append(_plain(label))
    return {point: _as_text("; ".join(own)) for point, own in names.items()}


def _plain(label: str) -> str:
    parts = re.split(r"(?<!\\)\$", label)
    for place in range(1, len(parts), 2):
        for tex, text in PLAIN:
            parts[place] = re.sub(tex, text, parts[place])
    return "".join(part.replace(r"\$", "$") for part in parts).strip()


def _as_text(name: str) -> str:
    """A space keeps a spreadsheet from computing a user's label."""
    return f" {name}" if name.startswith(("=", "+", "-", "@")) else name
