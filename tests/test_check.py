import shutil

import pytest

from noisy_ea.check.compare import compare_outputs
from noisy_ea.locations import ROOT
from project import NOISY_EA, call, outputs


@pytest.fixture
def copy(tmp_path):
    for name in ("results", "figures"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("jobs"))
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


def test_equal_outputs_pass(copy):
    assert compare_outputs(copy, ROOT) == ([], [])


def test_a_run_count_off_by_one_is_named_by_file_and_cell(copy):
    set_cell(copy / "results/runs.csv", "evaluations", lambda cell: str(int(cell) + 1))
    (problem,), _ = compare_outputs(copy, ROOT)
    assert problem.startswith("results/runs.csv: line 2 (figure1,plus,64,0), column evaluations")


@pytest.mark.parametrize(("factor", "problems"), [(1 + 1e-10, 0), (1 + 1e-7, 1)])
def test_floats_may_differ_within_the_tolerance_only(copy, factor, problems):
    set_cell(copy / "results/exact.csv", "exact_mean", lambda cell: repr(float(cell) * factor))
    assert len(compare_outputs(copy, ROOT)[0]) == problems


def test_missing_and_extra_outputs_are_named(copy):
    (copy / "figures/figure1.pdf").rename(copy / "figures/figure9.pdf")
    assert compare_outputs(copy, ROOT)[0] == [
        "figures/figure1.pdf: missing",
        "figures/figure9.pdf: extra, the workflow does not make it",
    ]


def test_a_changed_verdict_is_named(copy):
    edit(copy / "results/claims.csv", "lemma9,reproduced", "lemma9,not tested")
    (problem,), _ = compare_outputs(copy, ROOT)
    assert "lemma9" in problem
    assert "column verdict" in problem


@pytest.mark.parametrize("claim", ["figure1", "figure2", "theorem3"])
@pytest.mark.parametrize("verdict", ["not reproduced", "not tested"])
def test_a_main_claim_must_be_reproduced_even_if_both_sides_agree(copy, claim, verdict):
    edit(copy / "results/claims.csv", f"{claim},reproduced", f"{claim},{verdict}")
    (problem,), _ = compare_outputs(copy, copy)
    assert problem.startswith(f"results/claims.csv: {claim} is {verdict}")


def test_a_figure_may_differ_only_if_another_platform_drew_it(copy):
    with (copy / "figures/figure1.png").open("ab") as file:
        file.write(b"\0")
    assert compare_outputs(ROOT, copy)[0] == ["figures/figure1.png: the bytes differ"]

    edit(copy / "figures/rendering.json", '"platform": "', '"platform": "Other ')
    problems, notes = compare_outputs(ROOT, copy)
    assert not problems
    assert notes[0].startswith("figures/figure1.png: drawn on another platform")

    # A stored figure that was touched after it was drawn has no such excuse.
    assert compare_outputs(copy, ROOT)[0] == ["figures/figure1.png: the bytes differ"]


def test_the_command_rebuilds_elsewhere_and_fails_on_a_change(tmp_path, small_study):
    shutil.copytree(small_study, tmp_path, dirs_exist_ok=True)
    command = (*NOISY_EA, "check", "out", "--study", "study.yaml")
    assert "OK: " in call(*command, cwd=tmp_path)

    set_cell(tmp_path / "out/results/summary.csv", "mean", lambda cell: f"1{cell}")
    stored = outputs(tmp_path / "out")
    assert "FAIL: results/summary.csv: line 2" in call(*command, cwd=tmp_path, succeeds=False)
    assert outputs(tmp_path / "out") == stored
