"""What the terminal says before, during and after a run."""

import os
import pty
import re
import signal
import subprocess
import termios
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from noisy_ea import Setting, exact_runtime
from noisy_ea.analysis.verdicts import WORDS, self_check_in_words
from noisy_ea.model.frames import read_csv
from project import NOISY_EA, PAPER, PATIENCE, SMALL_STUDY, call, outputs, run
from warm import run_into

pytestmark = pytest.mark.slow

SCREEN = 24
RUNS_ONLY = "run", "study.yaml", "--out", "out", "results/runs.csv"
SIZES = 64, 128, 256, 512, 1024


def on_a_terminal(folder, size=(SCREEN, 80), **variables):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, size)
    environment = os.environ | variables
    with ThreadPoolExecutor() as pool:
        printed = pool.submit(read_to_the_end, ours)
        try:
            if "TQDM_ASCII" in variables:  # tqdm reads it as it loads.
                streams = {"stdout": theirs, "stderr": theirs, "timeout": PATIENCE}
                command = *NOISY_EA, *RUNS_ONLY
                status = subprocess.call(command, cwd=folder, env=environment, **streams)
            else:
                status = run_into(os.ttyname(theirs), "noisy_ea", RUNS_ONLY, folder, environment)
        finally:
            os.close(theirs)
    assert status == 0
    return printed.result()


def read_to_the_end(terminal):
    printed = b""
    with suppress(OSError):  # Linux reports a terminal's end as an error.
        while more := os.read(terminal, 4096):
            printed += more
    os.close(terminal)
    return printed.decode()


def test_a_dry_run_fits_a_screen_and_gives_the_expected_evaluations(tmp_path):
    lines = run(tmp_path, "--dry-run", study=PAPER).splitlines()
    assert len(lines) <= SCREEN
    assert re.search(r"simulate\D+2,800.*summarise.*write_report", " ".join(lines))
    assert "Settings: 28. Runs to make: 2,800. Runs to reuse: 0." in lines
    mean = sum(exact_runtime(Setting("plus", n, 1, q=0.01)).mean_evaluations for n in SIZES)
    (row,) = (line for line in lines if "one_plus_one" in line)
    assert float(row.split()[-1]) == pytest.approx(100 * mean, rel=0.005)


def test_a_setting_without_an_estimated_cost_shows_its_budget(tmp_path):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY + "    mu: 2\n    max_evaluations: 5000\n")
    printed = run(tmp_path, "--dry-run")
    assert printed.count("at most 20,000") == 4
    assert "Expected evaluations: at most 80,000." in printed


def test_a_study_ends_with_its_results_and_the_runs_that_it_reused(used):
    more = "--config", "runs=5"
    assert "Runs to make: 4. Runs to reuse: 16." in run(used, "--dry-run", *more)
    printed = run(used, *more)
    assert "Runs made: 4. Runs reused: 16." in printed
    for row in read_csv(used / "out/results/tables/runtimes.csv").itertuples():
        cells = rf"^{row.algorithm} +{row.n} .* {row.mean:,.0f} .* {row.exact_mean:,.0f}$"
        assert re.search(cells, printed, re.MULTILINE)
    (check,) = read_csv(used / "out/results/claims.csv").itertuples()
    assert self_check_in_words("not tested", check.evidence) in " ".join(printed.split())
    assert 1 <= printed.count("of the work is done") <= 4
    assert not re.search(r"\r|Job stats|Building DAG", printed)
    assert "Runs made: 0. Runs reused: 20." in run(used, *more)


def test_runs_that_follow_from_those_under_another_budget_count_as_reused(used):
    printed = run(used, "--dry-run", "--config", "max_evaluations=100")
    assert "Runs to make: 0. Runs to reuse: 16." in printed


def test_verbose_shows_all_of_snakemake(used):
    printed = run(used, "--verbose", "--config", "runs=5")
    assert "Job stats" in printed
    assert printed.count("rule simulate:") == 4


@pytest.mark.parametrize(("ci", "has_bar"), [("", True), ("true", False)])
def test_a_terminal_gets_a_bar_unless_it_is_that_of_ci(tmp_path, ci, has_bar):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    printed = on_a_terminal(tmp_path, CI=ci)
    assert bool(re.search(r"\r +\d+% \|.*so far, \S+ left", printed)) == has_bar
    assert ("of the work is done" in printed) != has_bar


@pytest.mark.parametrize("odd", [{"size": (0, 0)}, {"TQDM_ASCII": "1"}], ids=str)
def test_an_odd_terminal_still_shows_progress(tmp_path, odd):
    (tmp_path / "study.yaml").write_text(SMALL_STUDY)
    assert re.search(r"so far, \S+ left|of the work is done", on_a_terminal(tmp_path, CI="", **odd))


def test_asking_for_one_file_says_what_was_made(tmp_path):
    flags = "results/tables/conventions.md", "--config", "max_size=64", "runs=1"
    printed = run(tmp_path, *flags, study=PAPER)
    assert "results/tables/conventions.md" in printed
    assert not any(word in printed for word in WORDS.values())


def test_a_study_without_runs_says_nothing_of_testing_them(used):
    printed = " ".join(run(used, "--config", "exact_only=true").split())
    (evidence,) = read_csv(used / "out/results/claims.csv")["evidence"]
    assert evidence not in printed


def test_an_ascii_locale_gets_stand_ins_and_files_stay_utf_8(used, small_study):
    (used / "out/results/REPORT.md").unlink()
    printed = run(used, LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0")
    assert printed.isascii()
    assert "lambda" in printed
    assert outputs(used / "out") == outputs(small_study / "out")


def test_help_can_be_read_in_latin_1(tmp_path):
    assert "chi/n" in call(*NOISY_EA, "exact", "--help", cwd=tmp_path, PYTHONIOENCODING="latin-1")


def test_a_run_whose_reader_has_gone_finishes(used, small_study):
    (used / "out/results/REPORT.md").unlink()
    command = *NOISY_EA, "run", "study.yaml", "--out", "out"
    with subprocess.Popen(
        command, cwd=used, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
    assert outputs(used / "out") == outputs(small_study / "out")


def test_ctrl_c_while_the_libraries_load_gives_one_line(tmp_path):
    command = *NOISY_EA, "run", "--out", "out"
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        while not (tmp_path / "out").exists():  # Snakemake is loaded next.
            assert process.poll() is None
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
        printed, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode == 130
    assert printed.endswith(b"Interrupted.\n")
    assert b"Traceback" not in printed
