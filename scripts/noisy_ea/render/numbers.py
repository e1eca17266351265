"""Format numbers as plain text, which Markdown, TeX and figures then escape in their own ways."""

import math
import re
from typing import Any

import pandas as pd

from noisy_ea.model.setting import short

TEXT, WHOLE, RATE = "", "whole", "rate"
RATIO, COUNT, EVALUATIONS, SCORE, P_VALUE, SHARE = "#.4g", ".0f", ",.0f", "+.2f", ".2g", ".3g"
# A number with no more digits than these was probably typed, and keeps them all.
TYPED_DIGITS = 8


def cell(value: Any, number_format: str = RATE) -> str:
    """Format a table's value, by one of the formats above or by a Python format specification."""
    if pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not number_format or isinstance(value, str):
        return str(value)
    if number_format == WHOLE:
        return short(int(value))
    if math.isinf(value):
        return "beyond 1e308"
    if number_format == P_VALUE and value < 1e-300:
        return "below 1e−300"
    if number_format == RATE:
        return distinct_cells([float(value)])[0]
    return _plain_notation(format(value, ".3g" if abs(value) >= 1e9 else number_format).rstrip("."))


def distinct_cells(values: list[Any]) -> list[str]:
    """Format a key's values as they were typed, or else all to the same number of digits.

    The digits suffice to tell the values apart, and to tell each from a whole number.
    """
    numbers = {value for value in values if not pd.isna(value)}
    whole = {x for x in numbers if isinstance(x, int) or (x.is_integer() and abs(x) < 2**53)}
    others = numbers - whole
    are_typed = all(float(f"{x:.{TYPED_DIGITS}g}") == x for x in others)
    for digits in range(TYPED_DIGITS if are_typed else 4, 18):
        rounded = {x: float(f"{x:.{digits}g}") for x in others}
        seem_whole = any(rounded[x].is_integer() and not x.is_integer() for x in others)
        if len(set(rounded.values())) == len(others) and not seem_whole:
            break
    texts = {x: _plain_notation(f"{x:.{digits}g}") for x in others}
    texts |= {x: short(int(x)) for x in whole}
    return [texts.get(value, "") for value in values]


def _plain_notation(text: str) -> str:
    """Shorten an exponent such as e+05 to e5, and use a true minus sign."""
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text).replace("-", "−")


def duration(seconds: float) -> str:
    """Format a time roughly, in the largest unit of which it has at least two."""
    for unit, length in (("days", 86400), ("hours", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
