"""Captions for `snakemake --report`, which reads each from a file of reStructuredText."""

import re
from pathlib import Path

from noisy_ea.render.tables.layouts import Layout
from noisy_ea.support.files import fingerprint, write_file

FOLDER = ".snakemake/captions"


def escaped(text: str) -> str:
    """Escape all punctuation, since Snakemake reads a caption as a template and then as markup."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def table_caption(layout: Layout) -> str:
    """Return a table's caption, with the columns under the names that its CSV file has."""
    columns = (f"- ``{name}``: {escaped(layout.column(name).meaning)}." for name in layout.names)
    title, caption = escaped(layout.title), escaped(layout.caption)
    return "\n".join([f"**{title}**", "", caption, "", *columns, ""])


def caption_file(caption: str) -> str:
    """Return the path of the file that holds this caption, or that will hold it."""
    return str(Path(FOLDER, f"{fingerprint(caption)}.rst").absolute())


def write_caption(caption: str) -> None:
    write_file(caption_file(caption), caption)
