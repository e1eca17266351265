"""Set a table in TeX, so that it fits one column of a two-column page without scaling.

Key columns that hold words, or that are constant under those words, become headings. The other
columns are split into as many blocks as their width needs, one below the other. Prose gets a line
of its own. A long block is cut into pieces, between which a page may break.
"""

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from noisy_ea.render.series_names import plain
from noisy_ea.render.tables.cells import Cells
from noisy_ea.render.text import ATOM, tex, tex_label

# Widths are counted in digits at \footnotesize. A column of the article class, 229 pt, has 54.
WIDTH, GAP, LETTER = 53, 1.5, 1.12
# In characters.
LINE, PROSE, LONGEST_NUMBER = 48, 24, 18
MOST_KEYS = 3
# A word of a header, which may hold mathematics. A very long one counts as several.
WORD = re.compile(rf"(?:(?! )(?:{ATOM.pattern})){{1,{PROSE}}}")
# These columns only check the simulation, and are not worth a further block.
MINOR = ("z", "exact sd")
# The lines of half a page.
MOST_LINES = 30


class _Row(NamedTuple):
    heading: list[str]
    lines: list[str]
    height: int


def as_tex(caption: str, table: Cells) -> str:
    """Return the table as booktabs code, with the caption in a comment."""
    headings = _heading_keys(table)
    keys = [i for i in range(table.keys) if i not in headings]
    values = range(table.keys, len(table.columns))
    words = [i for i in values if not table.columns[i].number_format]
    prose = [i for i in words if any(len(row[i]) > PROSE for row in table.rows)]
    blocks = _blocks(table, keys, [i for i in values if i not in prose])
    tabulars = []
    for block in blocks:
        own_prose = prose if block is blocks[-1] else []
        rows = [_row(table, row, headings, block, own_prose) for row in table.rows]
        tabulars += [_tabular(table, block, lines) for lines in _pieces(rows)]
    return (
        f"% {caption} Needs the booktabs package.\n"
        "{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\noindent\n"
        + "\\par\\medskip\\noindent\n".join(tabulars)
        + "}%\n"
    )


def _heading_keys(table: Cells) -> list[int]:
    """Return the indices of the key columns that become headings."""
    words = [i for i in range(table.keys) if not table.columns[i].number_format]
    numbers = [i for i in range(table.keys) if i not in words]
    groups = [list(rows) for _, rows in groupby(table.rows, lambda row: [row[i] for i in words])]
    varying = [i for i in numbers if any(len({row[i] for row in rows}) > 1 for rows in groups)]
    kept = numbers if len(numbers) < MOST_KEYS else varying[-MOST_KEYS:] or numbers[-1:]
    while sum(_width(table, i) for i in kept) > WIDTH - LONGEST_NUMBER:  # Leave room for a value.
        kept = kept[1:]
    return [i for i in range(table.keys) if i not in kept]


def _cell_lines(table: Cells, text: str, i: int) -> list[str]:
    """Split a long number over several lines, so that it keeps all its digits."""
    if table.columns[i].number_format and len(text) > LONGEST_NUMBER:
        return textwrap.wrap(text, LONGEST_NUMBER)
    return [text]


def _header_lines(table: Cells, i: int) -> list[str]:
    """Break a header into lines that are hardly wider than the column's cells."""
    longest = max((len(_cell_lines(table, row[i], i)[0]) for row in table.rows), default=0)
    lines: list[str] = []
    for word in WORD.findall(table.columns[i].header):
        if lines and len(plain(f"{lines[-1]} {word}")) <= max(longest, 9):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _width(table: Cells, i: int) -> float:
    """Estimate the width of column i, in widths of a digit."""
    cells = (line for row in table.rows for line in _cell_lines(table, row[i], i))
    texts = {*map(plain, _header_lines(table, i)), *cells}
    return GAP + max(sum(map(_character_width, text)) for text in texts)


def _character_width(character: str) -> float:
    if character.isdigit():
        return 1
    if character in "+−±":
        return 1.6
    if character.isupper() or character in "mw":
        return 1.7
    return 0.6 if character in ",. " else LETTER


def _blocks(table: Cells, keys: list[int], values: list[int]) -> list[list[int]]:
    """Split the columns into blocks, and drop the minor ones if that saves a block."""
    blocks = list(_deal(table, keys, values))
    fewer = list(_deal(table, keys, [i for i in values if table.columns[i].header not in MINOR]))
    return fewer if len(fewer) < len(blocks) else blocks


def _deal(table: Cells, keys: list[int], values: list[int]) -> Iterator[list[int]]:
    """Yield blocks that fit the line, each with all the key columns and the next value columns."""
    widths = {i: _width(table, i) for i in (*keys, *values)}
    block = list(keys)
    for i in values:
        if len(block) > len(keys) and sum(widths[j] for j in (*block, i)) > WIDTH:
            yield block
            block = list(keys)
        block.append(i)
    yield block


def _row(
    table: Cells, row: list[str], headings: list[int], block: list[int], prose: list[int]
) -> _Row:
    """Set one row of a block, with its heading and any lines of prose."""

    def across(text: str, font: str = " ") -> list[str]:
        # Without a width, so that it does not stretch the last column.
        box = rf"\rlap{{\parbox[t]{{\linewidth}}{{\raggedright{font}{_breakable(text)}\strut}}}}"
        return [rf"\multicolumn{{1}}{{@{{}}l}}{{{box}}} \\"] if text else []

    title = ", ".join(_in_heading(table, row[i], i) for i in headings if row[i])
    stacks = [list(map(tex, _cell_lines(table, row[i], i))) for i in block]
    lines = [" & ".join(map(_stacked, stacks)) + r" \\"] if block else []
    lines += [line for i in prose for line in across(row[i])]
    height = max(map(len, stacks), default=0) + sum(1 + len(row[i]) // LINE for i in prose)
    return _Row(across(title, r"\itshape "), lines, height)


def _in_heading(table: Cells, text: str, i: int) -> str:
    column = table.columns[i]
    if column.number_format or text in ("yes", "no"):
        return f"{column.header} = {text}"
    return f"{column.header}: {text}" if column.needs_header else text


def _breakable(text: str) -> str:
    """Escape the text, and allow line breaks within its long words."""
    words = [textwrap.wrap(word, LONGEST_NUMBER) for word in text.split(" ")]
    return " ".join(r"\allowbreak{}".join(map(tex, parts)) for parts in words)


def _stacked(lines: list[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    return r"\begin{tabular}[b]{@{}r@{}}" + r"\\".join(lines) + r"\end{tabular}"


def _pieces(rows: list[_Row]) -> Iterator[list[str]]:
    """Cut the rows into pieces of half a page, and repeat the heading at the top of each."""
    lines: list[str] = []
    heading, height = None, 0
    for row in rows:
        if height >= MOST_LINES:
            yield lines
            lines, heading, height = [], None, 0
        if row.heading != heading:
            heading = row.heading
            lines += heading
            height += len(heading)
        lines += row.lines
        height += row.height
    yield lines


def _tabular(table: Cells, block: list[int], lines: list[str]) -> str:
    alignment = "".join("r" if table.columns[i].number_format else "l" for i in block) or "l"
    header = " & ".join(_stacked(list(map(tex_label, _header_lines(table, i)))) for i in block)
    return "\n".join(
        [
            rf"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{alignment}@{{}}}}",
            r"\toprule",
            *([rf"{header} \\", r"\midrule"] if block else []),
            *lines,
            r"\bottomrule",
            r"\end{tabular*}%",
            "",
        ]
    )
