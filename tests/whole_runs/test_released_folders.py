import csv

import pytest

from noisy_ea.check.cells import differences_in_columns
from noisy_ea.support.files import digest
from project import DATA, NOISY_EA, PAPER, copy_of, outputs, run, run_files, warm


@pytest.fixture
def old(tmp_path):
    return copy_of("format1", tmp_path)


@pytest.mark.parametrize("version", range(2, 7))
@pytest.mark.slow
def test_a_folder_with_a_manifest_passes_the_check(tmp_path, version):
    printed = warm(*NOISY_EA, "check", "out", cwd=copy_of(f"format{version}", tmp_path))
    assert printed.splitlines()[-1].startswith("OK: ")
    assert f"format {version}" in printed.splitlines()[-1]


@pytest.mark.parametrize("name", ["format2", "format3", "format4", "format5", "format6"])
@pytest.mark.slow
def test_a_folder_is_run_into_with_every_run_reused_and_nothing_displaced(tmp_path, name):
    folder = copy_of(name, tmp_path) / "out"
    before, stored = run_files(folder), outputs(folder)
    assert "note:" not in run(tmp_path, study="out/results/study.yaml")
    assert run_files(folder) == before
    assert stored.keys() <= outputs(folder).keys()
    for table in ("runs", "summary", "exact", "tables/runtimes", "tables/fixed_target"):
        was, now = (top / f"results/{table}.csv" for top in (DATA / name / "folder", folder))
        assert not list(differences_in_columns(was, now, int(name[-1])))


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_an_old_folder_passes_the_check_with_the_study_from_its_logs(old):
    printed = warm(*NOISY_EA, "check", "out", cwd=old)
    assert "format 1" in printed.splitlines()[-1]
    assert "OK: " in printed

    runs = old / "out/results/runs.csv"
    runs.write_text(runs.read_text().replace("old,plus,16,0,12,", "old,plus,16,0,12,1"))
    printed = warm(*NOISY_EA, "check", "out", "--study", "study.yaml", cwd=old, succeeds=False)
    assert "FAIL: results/runs.csv: line 2" in printed


def test_an_old_folder_is_run_into_with_every_run_reused_and_every_cell_kept(old):
    before, stored = run_files(old / "out"), outputs(old / "out")
    assert run(old, "--config", "seeds_per_job=1").count("note:") == 1  # On the copies.
    assert run_files(old / "out") == before
    for name in ("runs", "summary", "exact", "tables/runtimes"):
        was, now = (
            rows(top / f"results/{name}.csv") for top in (DATA / "format1/folder", old / "out")
        )
        assert [{key: row[key] for key in was[0]} for row in now] == was
    assert outputs(old / "out/replaced") == stored


def test_the_released_targets_are_still_rules(tmp_path):
    listed = warm(*NOISY_EA, "run", PAPER, "--out", ".", "--list", cwd=tmp_path)
    targets = (
        "all extensions collect_runs collect_exact summarise tabulate_runtimes collect_theory "
        "compare_with_paper check_theorem check_proof draw_comparison draw_theorem draw_bit_groups "
        "judge record_rendering write_report collect_extensions tabulate_extensions "
        "write_extensions_report write_article record_extensions tabulate_series tabulate_targets "
        "export_traces compare_points measure_sensitivity check_remarks check_formula "
        "find_constants follow_series check_table1 check_lemmas confirm_slips ask_small_lambda "
        "draw_small_lambda ask_one_bit draw_one_bit ask_leading_ones draw_leading_ones ask_parents "
        "draw_parents ask_remedies draw_remedies check_sharp_form sum_up_theorem "
        "draw_threshold index_tables"
    )
    assert set(targets.split()) <= {line.split()[0] for line in listed.splitlines() if line}


def test_the_released_tables_and_claims_are_still_made(paper):
    tables = (
        "comparison comparison_tests conventions lemma5 lemmas lemmas_by_setting runtimes slips "
        "one_plus_one_growth one_plus_one_over_plus plus_over_comma theorem3_controls "
        "theorem3_criterion theorem3_drift theorem3_growth_lambda theorem3_growth_n theorem3_rates "
        "theorem3_simulated theorem3_formula theorem3_two_terms theorem3_growing_noise "
        "theorem3_noise_price theorem3_threshold theorem3_proof_bound theorem3_varying_q "
        "theorem3_first_term theorem3_second_term sensitivity lemma11_probability figure2_beyond "
        "theorem3_proof theorem3_sharp_form theorem3 theorem3_lower_bound"
    )
    files = {f"{name}.{form}" for name in tables.split() for form in ("csv", "md", "tex")}
    assert files <= {path.name for path in (paper / "results/tables").iterdir()}
    claims = (
        "figure1 figure2 theorem3 lemma5 lemma6 lemma8 lemma9 lemma10 lemma11 lemma12 simulation "
        "plus_comma_alike one_plus_one_worse one_plus_one_superpolynomial lemma11_probability"
    )
    assert set(claims.split()) <= {row["claim"] for row in rows(paper / "results/claims.csv")}


def test_the_papers_runs_have_their_released_values(paper):
    lines = (paper / "results/runs.csv").read_text().splitlines()
    old_columns = "".join(",".join(line.split(",")[:8]) + "\n" for line in lines)
    assert digest(old_columns) == (DATA / "format1/paper_runs.sha256").read_text().strip()


def test_an_experiment_may_have_the_name_of_a_figure_that_came_later(tmp_path):
    (tmp_path / "study.yaml").write_text(PAPER.read_text().replace("figure2", "figure2_beyond"))
    printed = run(tmp_path, "compare_with_paper", "--dry-run", "--config", "runs=1", "max_size=64")
    assert "tabulate_figure2_beyond" in printed
    assert "draw_figure2_beyond" not in printed
