"""Typeset the article with Typst, from the templates in workflow/report/."""

import io
import shutil
import tempfile
from importlib.metadata import version
from pathlib import Path

import typst
from pypdf import PdfReader

from noisy_ea.article.conditions import reasons_for_short_form
from noisy_ea.article.facts import facts
from noisy_ea.model.frames import Tables
from noisy_ea.paper.figures import published
from noisy_ea.render.pages.report import fill, sections
from noisy_ea.render.pages.typst import markup
from noisy_ea.study.model import Study
from noisy_ea.support.locations import TEMPLATES

# A figure's exponents have 6.3 pt, and reach 7 pt on the page.
ENLARGED = 1.12
TEXT_WIDTH, TEXT_HEIGHT = 470, 640  # In points, with room for a caption.


def typeset(study: Study, tables: Tables, pdfs: dict[str, bytes]) -> bytes:
    """Return the article as a PDF file. `pdfs` maps each figure's name to its PDF file."""
    numbers = {name: number for number, name in enumerate(pdfs)}  # A name may be any text.
    images = {name: {"number": numbers[name], "width": _width(pdf)} for name, pdf in pdfs.items()}
    shared = {"seed": study.seed, "images": images, "claims": tables["claims"].to_dict("records")}
    shared["version"] = version("noisy-ea")
    if reasons := reasons_for_short_form(study, tables):
        ran = sections(study, tables["runtimes"], published.title)
        source = fill("article_short.typ.jinja", markup, reasons=reasons, sections=ran, **shared)
    else:
        source = fill("article.typ.jinja", markup, **facts(tables), **shared)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.typ").write_text(source, encoding="utf-8")
        shutil.copy(TEMPLATES / "references.bib", folder)
        for name, pdf in pdfs.items():
            Path(folder, f"{numbers[name]}.pdf").write_bytes(pdf)
        return typst.compile(str(Path(folder, "main.typ")), timestamp=0, ignore_system_fonts=True)


def _width(pdf: bytes) -> int:
    """Return a figure's width on the page, in points. It is enlarged as far as it fits."""
    box = PdfReader(io.BytesIO(pdf)).pages[0].mediabox
    return round(box.width * min(ENLARGED, TEXT_WIDTH / box.width, TEXT_HEIGHT / box.height))
