"""Escape plain Unicode text so that it appears as typed in Markdown, TeX and figures."""

import re
import unicodedata

from noisy_ea.study.labels import DOLLAR

# In a matplotlib label: mathematics, an escaped dollar sign, or any other character.
ATOM = re.compile(r"(?<!\\)\$.*?(?<!\\)\$|\\\$|.")
# pdflatex's default text font has other glyphs, or only bitmaps, for these. Its typewriter has all.
TYPEWRITER = '_$\\{}^~<>|"`'
TEX_MATH = {
    "−": "-",
    "±": r"\pm",
    "×": r"\times",
    "·": r"\cdot",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "→": r"\to",
    "∞": r"\infty",
    "√": r"\surd",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "½": r"\frac12",
    "²": "{}^2",
    "³": "{}^3",
    "⁺": "{}^+",
    "⁻": "{}^-",
    "₀": "{}_0",
    "ℓ": r"\ell",
    "µ": r"\mu",
    "ο": "o",
    "λ": r"\lambda",  # Unicode spells it LAMDA.
    "Λ": r"\Lambda",
}
GREEK = "αβγδεζηθικμνξπρστυφχψωΓΔΘΞΠΣΥΦΨΩ"
# Letters that pdflatex sets without a package: these accents on a Latin letter, and these others.
TEX_ACCENTS = {
    unicodedata.normalize("NFD", example)[1]: command
    for example, command in zip("àáâãāăżäåőčạç", "`'^~=u.\"rHvdc", strict=True)
}
TEX_LETTERS = "ßæÆœŒøØłŁı–—‘’“”¡¿"


def markdown(text: str) -> str:
    """Escape text for Markdown."""
    return re.sub(r"([\\`*_\[\]<>|&#$~])", r"\\\1", text)


def tex(text: str) -> str:
    """Escape text for TeX, so that it needs no package and compiles in pdflatex."""
    return "".join(map(_tex_character, text))


def _tex_character(character: str) -> str:
    if character in TYPEWRITER:
        return rf"{{\ttfamily\upshape\char{ord(character)}}}"  # An italic $ would be £.
    if character in "&%#":
        return f"\\{character}"
    if character in "[]*-'":  # Braces stop ligatures, and keep these from a preceding \\.
        return f"{{{character}}}"
    if unicodedata.category(character) == "Cc":
        return f"(U+{ord(character):04X})"
    if character.isascii() or character in TEX_LETTERS:
        return character
    if character in TEX_MATH:
        return rf"\ensuremath{{{TEX_MATH[character]}}}"
    if character in GREEK:
        name = unicodedata.name(character).split()[-1]
        return rf"\ensuremath{{\{name.title() if character.isupper() else name.lower()}}}"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(accents) == 1 and accents[0] in TEX_ACCENTS:
        base = r"\i" if letter == "i" and TEX_ACCENTS[accents[0]] not in "cd" else letter
        return f"\\{TEX_ACCENTS[accents[0]]}{{{base}}}"
    # Engines that know Unicode set the character; pdflatex names it rather than fail.
    return rf"\ifdefined\Umathchar{{}}{character}\else(U+{ord(character):04X})\allowbreak\fi{{}}"


def figure_text(text: str) -> str:
    """Escape text for a matplotlib label, in which only the dollar sign is special."""
    return text.replace("$", r"\$")


def tex_label(label: str) -> str:
    """Convert a matplotlib label to TeX, keeping its $mathematics$ and escaping its text."""
    return "".join(
        f"${_tex_formula(part)}$" if i % 2 else tex(part.replace(r"\$", "$"))
        for i, part in enumerate(DOLLAR.split(label))
    )


def _tex_formula(formula: str) -> str:
    """Rewrite what matplotlib allows in a formula, but LaTeX without packages does not."""
    formula = re.sub(r"\\text(?=\s*\{)", r"\\textrm", formula.replace(r"\mathdefault", ""))
    return "".join(c if c.isascii() else rf"{{\textrm{{{tex(c)}}}}}" for c in formula)


def markdown_label(label: str) -> str:
    """Convert a matplotlib label to Markdown, with its mathematics as GitHub sets it."""
    parts = DOLLAR.split(label)
    parts[::2] = [markdown(part.replace(r"\$", "$")) for part in parts[::2]]
    # A bar would end a table's cell.
    formulas = (part.replace(r"\|", r"\Vert ").replace("|", r"\vert ") for part in parts[1::2])
    parts[1::2] = [f"$`{formula}`$" for formula in formulas]
    return "".join(parts)
