import json
import re
import shutil
from pathlib import Path

import pytest
from pypdf import PdfWriter

from noisy_ea.check.compare import compare_outputs
from noisy_ea.cli import main
from noisy_ea.pipeline.targets import EXTENSIONS, MAIN
from noisy_ea.support.files import write_file
from project import NOISY_EA, outputs, warm


@pytest.fixture
def copy(tmp_path, paper):
    for name in ("results", "figures"):
        shutil.copytree(paper / name, tmp_path / name, ignore=shutil.ignore_patterns("jobs"))
    return tmp_path


def edit(path, old, new):
    content = path.read_bytes()
    assert old.encode() in content
    path.write_bytes(content.replace(old.encode(), new.encode(), 1))


def set_cell(path, column, change):
    """In the first row of data."""
    header, row = (line.split(",") for line in path.read_text(encoding="utf-8").splitlines()[:2])
    changed = [
        change(cell) if key == column else cell for key, cell in zip(header, row, strict=True)
    ]
    edit(path, ",".join(row), ",".join(changed))


def test_equal_outputs_pass(copy, paper):
    assert compare_outputs(copy, paper) == ([], [])


def test_a_run_count_off_by_one_is_named_by_file_and_cell(copy, paper):
    set_cell(copy / "results/runs.csv", "evaluations", lambda cell: str(int(cell) + 1))
    (problem,), _ = compare_outputs(copy, paper)
    assert problem.startswith("results/runs.csv: line 2 (figure1,plus,64,0), column evaluations")


@pytest.mark.parametrize(("factor", "problems"), [(1 + 1e-10, 0), (1 + 1e-7, 1)])
def test_floats_may_differ_within_the_tolerance_only(copy, paper, factor, problems):
    set_cell(copy / "results/exact.csv", "exact_mean", lambda cell: repr(float(cell) * factor))
    assert len(compare_outputs(copy, paper)[0]) == problems


def test_missing_and_extra_outputs_are_named_and_a_file_that_is_not_ours_is_only_noted(copy, paper):
    (copy / "figures/figure1.pdf").rename(copy / "figures/Thumbs.db")
    write_file(copy / "results/.ipynb_checkpoints/runs-checkpoint.csv", "")
    assert compare_outputs(copy, paper) == (
        ["figures/figure1.pdf: missing"],
        ["figures/Thumbs.db: not written by noisy-ea, and not compared"],
    )
    assert "figures/figure1.pdf: extra" in compare_outputs(paper, copy).problems[-1]


def test_a_changed_verdict_is_named(copy, paper):
    edit(copy / "results/claims.csv", "lemma9,reproduced", "lemma9,not tested")
    (problem,), _ = compare_outputs(copy, paper)
    assert "lemma9" in problem
    assert "column verdict" in problem


@pytest.mark.parametrize("claim", ["figure1", "figure2", "theorem3"])
@pytest.mark.parametrize("verdict", ["not reproduced", "not tested"])
def test_a_main_claim_must_be_reproduced_even_if_both_sides_agree(copy, claim, verdict):
    edit(copy / "results/claims.csv", f"{claim},reproduced", f"{claim},{verdict}")
    (problem,), _ = compare_outputs(copy, copy)
    assert problem.startswith(f"results/claims.csv: {claim} is not ")


def test_a_png_may_differ_only_if_another_platform_drew_it(copy, paper):
    picture = "figures/figure1.png"
    with (copy / picture).open("ab") as file:
        file.write(b"\0")
    assert compare_outputs(paper, copy)[0] == [f"{picture}: the bytes differ"]

    edit(copy / "figures/rendering.json", '"platform": "', '"platform": "Other ')
    problems, notes = compare_outputs(paper, copy)
    assert not problems
    assert any(note.startswith(f"{picture}: drawn on another platform") for note in notes)

    # A stored picture that was touched after it was drawn has no such excuse.
    assert f"{picture}: the bytes differ" in compare_outputs(copy, paper).problems


def redraw(path, change):
    """With its source, or that of a PDF's first page, changed."""
    if path.suffix != ".pdf":
        path.write_text(change(path.read_text("utf-8")), "utf-8")
        return
    pdf = PdfWriter(clone_from=path)
    contents = pdf.pages[0].get_contents()
    contents.set_data(change(contents.get_data().decode("latin-1")).encode("latin-1"))
    pdf.pages[0].replace_contents(contents)
    pdf.write(path)


@pytest.mark.parametrize(
    "name",
    [*(f"figures/figure1.{form}" for form in ("pdf", "svg", "pgf", "tex")), "results/article.pdf"],
)
@pytest.mark.parametrize(("shift", "passes"), [(1e-6, True), (0.01, False)])
def test_a_vector_figure_may_differ_only_in_a_coordinates_last_digit(
    copy, paper, name, shift, passes
):
    def moved(found):
        return f"{float(found[0]) + shift:.7f}"

    redraw(copy / name, lambda source: re.sub(r"\d+\.\d{4,}", moved, source, count=1))
    problems, notes = compare_outputs(paper, copy)
    assert [line.split(":")[0] for line in (notes if passes else problems)] == [name]
    assert compare_outputs(copy, paper).problems  # It was edited after it was written.


@pytest.mark.parametrize("library", ["the same", "another"])
def test_an_article_with_other_words_fails_whatever_set_it(copy, paper, library):
    if library == "another":
        edit(copy / "figures/rendering.json", '"typst": "', '"typst": "1')
    redraw(
        copy / "results/article.pdf", lambda source: re.sub(r"(?s)\[.*?\] ?TJ", "", source, count=1)
    )
    assert compare_outputs(paper, copy).problems == ["results/article.pdf: the bytes differ"]


def test_a_vector_figure_with_another_label_fails(copy, paper):
    edit(copy / "figures/figure1.tex", "Problem size", "Problem sizes")
    assert compare_outputs(paper, copy).problems


def test_an_honest_refutation_passes_and_a_hidden_one_does_not(copy, paper):
    edit(copy / "results/claims.csv", "probability,not reproduced", "probability,reproduced")
    (problem,), _ = compare_outputs(copy, paper)
    assert "lemma11_probability" in problem


def test_the_extensions_can_be_left_out(copy, paper):
    (copy / "results/extensions").mkdir()
    (copy / "results/extensions/runs.csv").touch()
    assert compare_outputs(copy, paper, MAIN) == ([], [])
    assert compare_outputs(copy, paper, EXTENSIONS).notes


def test_a_folder_alone_is_enough_for_the_command_which_fails_on_a_change(used):
    shutil.rmtree(used / "out/logs")
    shutil.rmtree(used / "out/results/jobs")
    (used / "study.yaml").unlink()
    assert "OK: " in warm(*NOISY_EA, "check", "out", cwd=used)

    set_cell(used / "out/results/summary.csv", "mean", lambda cell: f"1{cell}")
    stored = outputs(used / "out")
    printed = warm(*NOISY_EA, "check", "out", cwd=used, succeeds=False)
    assert "FAIL: results/summary.csv: line 2" in printed
    assert outputs(used / "out") == stored


def test_a_folder_of_a_later_format_is_refused(used):
    manifest = used / "out/results/manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"format": 99}))
    with pytest.raises(SystemExit, match="has format 99"):
        main(["check", str(used / "out")])


@pytest.mark.slow
def test_a_rebuild_that_fails_keeps_the_log_that_it_points_to(used):
    flags = "--config", "max_total_evaluations=1"
    printed = warm(*NOISY_EA, "check", "out", *flags, cwd=used, succeeds=False, TMPDIR=str(used))
    assert "simulate" in Path(printed.split("Its log is kept: ")[1].strip()).read_text()
