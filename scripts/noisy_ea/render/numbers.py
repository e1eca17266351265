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
        return _parameter(float(value), 4)
    return _plain_notation(format(value, ".3g" if abs(value) >= 1e9 else number_format).rstrip("."))


def distinct_cells(values: list[Any]) -> list[str]:
    """Format a key's values as they were typed, or with enough digits to tell them apart."""
    numbers = {value for value in values if not pd.isna(value)}
    for digits in range(4, 18):
        texts = {number: _parameter(number, digits) for number in numbers}
        if len(set(texts.values())) == len(numbers):
            break
    return [texts.get(value, "") for value in values]


def _parameter(number: float, digits: int) -> str:
    """Format a parameter with at least these digits, and never as a whole number that it is not."""
    if isinstance(number, int) or (number.is_integer() and abs(number) < 2**53):
        return short(int(number))
    if float(f"{number:.{TYPED_DIGITS}g}") == number:
        digits = max(digits, TYPED_DIGITS)
    # 1 − 1/n is not 1.
    while digits < 17 and not number.is_integer() and float(f"{number:.{digits}g}").is_integer():
        digits += 1
    return _plain_notation(f"{number:.{digits}g}")


def _plain_notation(text: str) -> str:
    """Shorten an exponent such as e+05 to e5, and use a true minus sign."""
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text).replace("-", "−")


def duration(seconds: float) -> str:
    """Format a time roughly, in the largest unit of which it has at least two."""
    for unit, length in (("days", 86400), ("hours", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
