"""A booktabs table that fits one column of a two-column page, without being scaled.

Keys that are words, or constant under those words, become headings. The other columns are dealt
into as many blocks as their width needs, one below the other. Prose gets a line of its own.
"""

import textwrap
from collections.abc import Iterator
from itertools import groupby

from noisy_ea.render.cells import Cells
from noisy_ea.render.text import tex

# In widths of a digit at \footnotesize. The article class has columns of 229 pt, which is 54.
WIDTH, GAP, LETTER = 53, 1.5, 1.12
LINE = 48
PROSE = 24
MOST_KEYS = 3


def as_tex(caption: str, table: Cells) -> str:
    headings = _heading_keys(table)
    keys = [i for i in range(table.keys) if i not in headings]
    values = range(table.keys, len(table.columns))
    prose = [i for i in values if any(len(row[i]) > PROSE for row in table.rows)]
    blocks = list(_deal(table, keys, [i for i in values if i not in prose]))
    parts = [
        _block(table, headings, block, prose if block is blocks[-1] else []) for block in blocks
    ]
    return (
        f"% {caption}. Needs the booktabs package.\n"
        "{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\begin{tabular}{@{}l@{}}\n"
        + "\\\\\\addlinespace\n".join(parts)
        + "\\end{tabular}}%\n"
    )


def _heading_keys(table: Cells) -> list[int]:
    words = [i for i in range(table.keys) if not table.columns[i].number_format]
    numbers = [i for i in range(table.keys) if i not in words]
    groups = [list(rows) for _, rows in groupby(table.rows, lambda row: [row[i] for i in words])]
    varying = [i for i in numbers if any(len({row[i] for row in rows}) > 1 for rows in groups)]
    kept = numbers if len(numbers) < MOST_KEYS else varying[-MOST_KEYS:] or numbers[-1:]
    return [i for i in range(table.keys) if i not in kept]


def _header_lines(table: Cells, i: int) -> list[str]:
    longest = max((len(row[i]) for row in table.rows), default=0)
    return textwrap.wrap(table.columns[i].header, max(longest, 6), break_long_words=False)


def _width(table: Cells, i: int) -> float:
    texts = [*_header_lines(table, i), *(row[i] for row in table.rows)]
    return GAP + max(
        sum(1 if c.isdigit() else 0.6 if c in ",. " else LETTER for c in t) for t in texts
    )


def _deal(table: Cells, keys: list[int], values: list[int]) -> Iterator[list[int]]:
    block = list(keys)
    for i in values:
        if len(block) > len(keys) and sum(_width(table, j) for j in (*block, i)) > WIDTH:
            yield block
            block = list(keys)
        block.append(i)
    yield block


def _block(table: Cells, headings: list[int], block: list[int], prose: list[int]) -> str:
    def across(text: str, font: str = "") -> Iterator[str]:
        for line in textwrap.wrap(text, LINE if sum(map(str.isupper, text)) < 12 else LINE // 2):
            yield rf"\multicolumn{{{len(block) + 1}}}{{@{{}}l@{{}}}}{{{font}{tex(line)}}} \\"

    def heading(row: list[str]) -> str:
        columns = ((table.columns[i], row[i]) for i in headings if row[i])
        return ", ".join(
            f"{column.header} = {text}" if column.number_format or text in ("yes", "no") else text
            for column, text in columns
        )

    lines = [r"\toprule"]
    if block:
        stacks = (r"\\".join(map(tex, _header_lines(table, i))) for i in block)
        lines += [
            " & ".join(rf"\shortstack[r]{{{stack}}}" for stack in stacks) + r" \\",
            r"\midrule",
        ]
    for title, rows in groupby(table.rows, heading):
        lines += across(title, r"\itshape ")
        for row in rows:
            lines += [" & ".join(tex(row[i]) for i in block) + r" \\"] * bool(block)
            lines += [line for i in prose for line in across(row[i])]
    # An empty last column takes what a long heading adds to the width.
    alignment = "".join("r" if table.columns[i].number_format else "l" for i in block)
    begin = rf"\begin{{tabular}}[t]{{@{{}}{alignment}@{{}}l@{{}}}}"
    return "\n".join([begin, *lines, r"\bottomrule", r"\end{tabular}", ""])
