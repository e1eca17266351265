"""What the files of a figure show, read back from them, and what pdflatex makes of TeX files."""

import re
import shutil
import unicodedata
from xml.etree import ElementTree

import numpy as np
import pytest

from project import call

# Those of PGF's marks that a figure may need.
PGF_MARKS = {"*", "x", "+", "-", "|", "o", "asterisk", "star", "Mercedes star"} | {
    shape + filled
    for shape in ("triangle", "square", "diamond", "pentagon")
    for filled in ("", "*")
}
HAS_TEX = all(map(shutil.which, ("pdflatex", "pdftotext", "pdffonts")))
SVG = "{http://www.w3.org/2000/svg}"


def tikz_marks(code):
    """The name of each mark that lies within its axes."""
    marks = []
    for axis in code.split(r"\begin{axis}")[1:]:
        left, right, low, high = (
            float(re.search(rf"\b{key}=([^,\s]+)", axis)[1])
            for key in ("xmin", "xmax", "ymin", "ymax")
        )
        for options, rows in re.findall(r"\\addplot \[(.*)\]\ntable \{%\n([^}]*)\}", axis):
            for x, y in (map(float, row.split()) for row in rows.splitlines()):
                if "mark=" in options and left <= x <= right and low <= y <= high:
                    marks.append(re.search("mark=([^,]+)", options)[1])
    return marks


def svg_marks(code):
    """Ticks and the legend's marks are not clipped to the axes."""
    groups = ElementTree.fromstring(code).iter(f"{SVG}g")
    lines = [group for group in groups if group.get("id", "").startswith("line2d")]
    return [mark for line in lines for mark in line.findall(f"{SVG}g[@clip-path]/{SVG}use")]


def pgf_marks(code):
    """A band is drawn as a mark too, but it is translucent."""
    marks, scopes = [], [""]
    for line in code.splitlines():
        if line.startswith(r"\begin{pgfscope}"):
            scopes.append(scopes[-1])
        elif line.startswith(r"\end{pgfscope}"):
            scopes.pop()
        elif "useobject" in line and "{clip}" in scopes[-1] and "opacity{0.15" not in scopes[-1]:
            marks.append(line)
        else:
            scopes[-1] += line
    return marks


def tikz_plots(code):
    """The options and the points of each."""
    found = re.findall(r"\\addplot \[(.*)\]\ntable \{%\n([^}]*)\}", code)
    return [(options, np.loadtxt(rows.splitlines(), ndmin=2)) for options, rows in found]


def tikz_legend(code):
    return re.findall(r"\\entry\{(?:[^{}]|\{[^{}]*\})*\}\{(.*)\}%", code)


def tikz_ticks(code):
    """The labels of each axis."""
    lists = re.findall(r"ticklabels=\{(.*?)\},?\n(?!\s|\})", code, re.DOTALL)
    return [re.findall(r"\$.*?\$", labels) for labels in lists]


def typeset(files, packages, folder, preamble=""):
    """The text of a two-column document with these files and no other package, without spaces."""
    for number, file in enumerate(files):
        shutil.copy(file, folder / f"part{number}.tex")
    body = "".join(rf"\input{{part{number}}}\clearpage" for number in range(len(files)))
    (folder / "main.tex").write_text(
        rf"\documentclass[twocolumn]{{article}}\usepackage{{{packages}}}"
        rf"{preamble}\begin{{document}}{body}\end{{document}}"
    )
    call("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main", cwd=folder)
    log = (folder / "main.log").read_text(errors="replace")
    assert not re.findall(r"Overfull \\[hv]box.*", log), "it must fit a column"
    assert "Type 3" not in call("pdffonts", "main.pdf", cwd=folder)
    return squeezed(call("pdftotext", "-raw", "main.pdf", "-", cwd=folder))


def squeezed(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFC", text))


def needs_tex(test):
    """Such a test is slow, and CI installs TeX only for the slow ones."""
    reason = "TeX is not tested: it needs pdflatex, pgfplots, booktabs and poppler"
    return pytest.mark.slow(pytest.mark.skipif(not HAS_TEX, reason=reason)(test))
