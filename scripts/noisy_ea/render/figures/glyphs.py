"""Find and replace the characters that the figures' fonts lack."""

import unicodedata

from matplotlib.cbook import is_math_text
from matplotlib.font_manager import findfont, get_font

# These ship with matplotlib, so no machine's own fonts come in.
FONTS = ["STIXGeneral", "DejaVu Sans"]


def missing_characters(label: str) -> list[str]:
    """Return the characters of a label that matplotlib could not draw."""
    # Beside mathematics, matplotlib does not fall back on the second font.
    families = FONTS[:1] if is_math_text(label) else FONTS
    fonts = [get_font(findfont(family)) for family in families]
    return [
        character
        for character in label
        if unicodedata.category(character) == "Cc"
        or not any(font.get_char_index(ord(character)) for font in fonts)
    ]


def spelled_out(label: str) -> str:
    """Replace each missing glyph by its code point, so that two labels stay distinct."""
    return label.translate({ord(c): f"(U+{ord(c):04X})" for c in missing_characters(label)})
