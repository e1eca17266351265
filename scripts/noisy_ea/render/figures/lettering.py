"""Measure labels, and break them into lines that fit a figure."""

import re
from bisect import bisect_left

from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.cbook import is_math_text
from matplotlib.font_manager import FontProperties

from noisy_ea.render.text import ATOM

BEYOND_PDFLATEX = re.compile("[\x7f-\x9f\u0400-\u1dff\u2400-\U0010ffff]")
_ruler = RendererAgg(1, 1, 72)


def as_set(text: str) -> str:
    """Return the text as wide as pdflatex sets it, which spells out characters that it lacks."""
    return BEYOND_PDFLATEX.sub("(U+00000)", text)


def wider(size: float) -> float:
    """Return the factor by which TeX's Computer Modern runs wider than our font, at this size."""
    return 1.3 if size < 8 else 1.15


def text_width(text: str, size: float) -> float:
    """Return the points that the text may take at this font size, in any form of a figure."""
    text = as_set(text)
    font = FontProperties(size=size)
    return wider(size) * _ruler.get_text_width_height_descent(text, font, is_math_text(text))[0]


def wrap(label: str, width: float, size: float) -> str:
    """Break a label at spaces, or within a word that is too long, but never in mathematics."""
    if text_width(label, size) <= width:
        return label
    atoms, lines = ATOM.findall(label), []
    while atoms:
        cut = _first_break(atoms, width, size)
        lines.append("".join(atoms[:cut]).rstrip())
        atoms = atoms[cut:]
    return "\n".join(lines)


def _first_break(atoms: list[str], width: float, size: float) -> int:
    """Return how many atoms fit the first line. It bisects, since measuring is slow."""

    def overflows(last: int) -> bool:
        return text_width("".join(atoms[: last + 1]), size) > width

    visible = [i for i, atom in enumerate(atoms) if i and atom != " "]
    fitting = bisect_left(visible, True, key=overflows)
    if fitting == len(visible):
        return len(atoms)
    spaces = [i for i in range(1, visible[fitting]) if atoms[i] == " "]
    return spaces[-1] + 1 if spaces else visible[fitting]
