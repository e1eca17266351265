"""Captions for `snakemake --report`, which takes each from a file of reStructuredText."""

import re
from pathlib import Path

from noisy_ea.render.tables.layouts import Layout
from noisy_ea.support.files import fingerprint, write_file

FOLDER = ".snakemake/captions"


def escaped(text: str) -> str:
    """As plain text, to reStructuredText and to the template that Snakemake takes it for."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def table_caption(layout: Layout) -> str:
    """It names the columns as the CSV file does, which is what the report shows."""
    columns = (f"- ``{name}``: {escaped(layout.column(name).meaning)}." for name in layout.names)
    title, caption = escaped(layout.title), escaped(layout.caption)
    return "\n".join([f"**{title}**", "", caption, "", *columns, ""])


def caption_file(caption: str) -> str:
    return str(Path(FOLDER, f"{fingerprint(caption)}.rst").absolute())


def write_caption(caption: str) -> None:
    write_file(caption_file(caption), caption)
