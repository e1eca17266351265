"""Convert values to Typst markup. Each becomes a string literal, so none can act as code."""

import re

# The tables' plain notation, such as 2^20, (1 − 1/λ)^λ and 1.4e-5.
POWER = re.compile(r"(?<=[\d)])\^(?P<exponent>\d+|λ)|(?<=\d)e\+?(?P<power_of_ten>[-−]?\d+)")
# The spaces around = and ln, at which no line should end.
UNBROKEN = re.compile(r" (?==)|(?<==) |(?<=\bln) |(?<=\d) (?=ln )")


class Verbatim(str):
    """A user's text, which is set exactly as it was typed."""


def markup(value: object) -> str:
    """Return the value as Typst markup, with raised exponents unless it is `Verbatim`."""
    if isinstance(value, Verbatim):
        return f"#({_literal(value)});"
    text = UNBROKEN.sub("\N{NO-BREAK SPACE}", str(value).replace("'", "’"))
    pieces, position = [], 0
    for found in POWER.finditer(text):
        base, exponent = text[position : found.start()], found["exponent"]
        if found["power_of_ten"]:
            power = int(found["power_of_ten"].replace("−", "-"))
            base, exponent = f"{base}×10", str(power).replace("-", "−")
        pieces.append(f"#({_literal(base)});#super(typographic: false, {_literal(exponent)});")
        position = found.end()
    return "".join(pieces) + f"#({_literal(text[position:])});"


def _literal(text: str) -> str:
    escaped = re.sub(r'["\\\x00-\x1f]', lambda found: rf"\u{{{ord(found[0]):x}}}", text)
    return f'"{escaped}"'
