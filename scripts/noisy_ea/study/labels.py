r"""Convert a user's text for a figure to a label, and check the mathematics in it.

A label is in matplotlib's notation: $…$ is mathematics, and \$ is a dollar sign.
"""

import re

from noisy_ea.study.document import Document, Keys

DOLLAR = re.compile(r"(?<!\\)\$")
# matplotlib accepts these, but TeX would fail on them, or run what stands in the braces.
NOT_FOR_TEX = re.compile(
    r"""
    & | \\hspace
    | \\["'`^~.]                     # The accents of running text.
    | [_^](\s | \\(min|max|ln|log))  # An index that needs braces.
    | \\text\s*\{[^}]*[\\{%#^_~`]
    """,
    re.VERBOSE,
)
# A formula is never broken, so it must fit along an axis. This is in widths of the font.
WIDEST_FORMULA = 16


def as_label(text: str | None, math: bool | None, document: Document, keys: Keys) -> str | None:
    """Return the text that stands at `keys` as a label. `math` is None if the study omits it."""
    if text is None:
        return None
    parts = DOLLAR.split(text)
    if not math:
        if math is None and len(parts) > 2:
            advice = "add math: true to the experiment to set it, or math: false to keep it so"
            where = document.locate(keys)
            document.warnings.append(f"{where} has $…$, which is printed as typed; {advice}")
        return text.replace("$", r"\$")
    if len(parts) % 2 == 0:
        raise document.error(keys, r"has a $ that is never closed; write \$ for a dollar sign")
    for formula in parts[1::2]:
        if fault := _fault(formula):
            raise document.error(keys, f"has the formula ${formula}$, which {fault}")
    return text


def _fault(formula: str) -> str | None:
    """Say what keeps matplotlib or TeX from setting a formula, if anything does."""
    # Only a study with mathematics waits for matplotlib to load.
    from matplotlib.font_manager import FontProperties
    from matplotlib.mathtext import MathTextParser

    if found := NOT_FOR_TEX.search(formula):
        return f"cannot be set in TeX because of {found[0]}"
    font = FontProperties(size=10, math_fontfamily="stix")
    try:
        width = MathTextParser("path").parse(f"${formula}$", 72, font).width
    except ValueError as error:
        reason = re.sub(r"^\w+Exception: | +\(at char.*", "", str(error).splitlines()[-1])
        return f"matplotlib cannot set ({reason})"
    except RecursionError:
        return "is nested too deeply"
    if width > WIDEST_FORMULA * font.get_size():
        return "is too wide for a figure; split it into several $…$"
    return None
