"""The replication as an article, set by Typst from workflow/report/article.typ.jinja."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import typst

from noisy_ea.frames import Tables
from noisy_ea.paper.article.story import story
from noisy_ea.paper.figures import published
from noisy_ea.render.report import fill
from noisy_ea.render.typst import markup
from noisy_ea.study.model import Study

# A figure with more curves would not be readable at half the page's width.
MOST_CURVES = 3


def typeset(study: Study, tables: Tables, figure: Callable[[str], bytes]) -> bytes:
    """`figure` gives the PDF of that name."""
    titles = published.titles(study)
    own = [name for name in titles if len(study.experiments[name].curves) <= MOST_CURVES][:2]
    source = fill(
        "article.typ.jinja",
        markup,
        study=study,
        tables=tables,
        own=own,
        titles=titles,
        **story(tables),
    )
    files = {"main.typ": source.encode()}
    files |= {f"{name}.pdf": figure(name) for name in ("comparison", "theorem3")}
    files |= {f"own{i}.pdf": figure(name) for i, name in enumerate(own)}
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        return typst.compile(str(Path(folder, "main.typ")), timestamp=0, ignore_system_fonts=True)
