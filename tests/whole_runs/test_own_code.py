"""Studies with `code` and `y: fitness`, through the real command."""

import os
import shutil
import signal
from contextlib import chdir

import psutil
import pytest

from noisy_ea import InputError, Results, Setting, exact_fitness, run_study
from noisy_ea.analysis.statistics import ALPHA, chi_squared
from noisy_ea.engine.consent import VARIABLE
from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.render.forms import FIGURE_FORMS
from noisy_ea.study.load import load_study
from noisy_ea.support.locations import ROOT
from project import NOISY_EA, PAPER, Project, outputs, run, run_files, shared, warm
from stages import estimate_cost

EXAMPLES = (ROOT / "docs/algorithms.py").read_text(encoding="utf-8")
# Whenever the file runs, it leaves a mark where the variable MARK says.
MARKING = f"""{EXAMPLES}
import os, pathlib
if "MARK" in os.environ:
    pathlib.Path(os.environ["MARK"]).touch()
"""
STUDY = """\
experiments:
  race:
    sizes: [16]
    q: 0.5
    runs: 4
    compare: true
    trace: true
    max_evaluations: 5000
    algorithms:
      built_in: {selection: comma, lambda: 9}
      twin: {code: mine.py:comma, selection: comma, lambda: 9}
      compact: {code: mine.py:compact_ga, mu: 10}
  stall:
    sizes: [40, 60]
    q: [1, 2, 3]
    lambda: 2
    runs: 2
    max_evaluations: 300
    y: fitness
    width: 3.3
    math: true
    ylabel: $f(x_t)$
    algorithms:
      built_in: {selection: comma}
      mine: {code: mine.py:comma}
"""
ALONE = "experiments: {e: {sizes: 8, q: 0, runs: 16, algorithms: {a: {code: mine.py:spin}}}}"
SPIN = """\
import os
def spin(evaluate, setting, rng):
    open(f"{os.getpid()}.pid", "w")
    while True:
        pass
    yield
"""
REPLAY = "replay", "out", "--experiment=race", "--algorithm=twin", "--n=16", "--seed=1"
slow = pytest.mark.slow


def write_study(folder, code=MARKING, study=STUDY):
    (folder / "study.yaml").write_text(study, encoding="utf-8")
    (folder / "mine.py").write_text(code, encoding="utf-8")


@pytest.fixture
def finished(tmp_path_factory, tmp_path):
    def fill(folder):
        write_study(folder)
        run(folder, "--allow-code")

    return shutil.copytree(shared(tmp_path_factory, "own code", fill), tmp_path / "copy")


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.setenv("MARK", str(tmp_path / "mark"))
    return tmp_path / "mark"


@pytest.mark.parametrize("code", ["gone.py:comma", "mine.py", "../mine.py:comma"])
def test_code_that_names_no_function_in_a_file_beside_the_study_is_refused(tmp_path, code):
    write_study(tmp_path, study=STUDY.replace("mine.py:compact_ga", code))
    with pytest.raises(InputError, match=r"line 12: .*compact\.code"):
        load_study(tmp_path / "study.yaml")


def test_overrides_reach_a_function_whose_default_budget_is_smaller(tmp_path):
    write_study(tmp_path, study=STUDY.replace("    max_evaluations: 300\n", ""))
    study = load_study(tmp_path / "study.yaml", {"lambda": 7, "q": 2})
    assert {(point.setting.lam, point.setting.q) for point in study.points} == {(7, 2)}
    budgets = {p.algorithm: p.max_evaluations for p in study.experiments["stall"].points}
    assert budgets == {"built_in": 10**6, "mine": 10**5}


@slow
def test_without_the_flag_nothing_runs_the_file(finished, mark, monkeypatch):
    monkeypatch.setenv(VARIABLE, "1")
    before = outputs(finished / "out")
    for command in (("run", "study.yaml", "--out", "new"), ("check", "out"), REPLAY):
        printed = warm(*NOISY_EA, *command, cwd=finished, succeeds=False)
        assert "mine.py" in printed
        assert "--allow-code" in printed
    for key in ("allow_code", VARIABLE):
        run(finished, "--config", f"{key}=1", succeeds=False)
    run(finished, "--dry-run", "--config", "seed=1")
    assert len(Results(finished / "out").draw("stall").axes) > 1
    assert not mark.exists()
    assert outputs(finished / "out") == before
    warm(*NOISY_EA, *REPLAY, "--allow-code", cwd=finished)
    assert mark.exists()


@slow
def test_a_function_is_not_taken_for_the_built_in_algorithm_with_its_numbers(finished):
    results = Results(finished / "out")
    race = results.runtimes.query("experiment == 'race'").set_index("algorithm")
    assert race["exact_mean"].notna().to_dict() == {
        "built_in": True,
        "twin": False,
        "compact": False,
    }
    assert race.loc["twin", "code"] == "mine.py:comma"
    runs = results.runs.query("experiment == 'race'").groupby("algorithm")["evaluations"].agg(list)
    assert runs["twin"] != runs["built_in"]
    assert len(results.table("compare/race")) == 3
    assert set(results.table("fixed_target")["algorithm"]) == set(race.index)


@slow
def test_the_fitness_table_ends_at_the_budget_with_exact_means_for_built_in_algorithms(finished):
    results = Results(finished / "out")
    last = results.table("fitness/stall").groupby(["algorithm", "n", "q"]).tail(1)
    assert last["budget"].tolist() == [300] * 12
    assert (last["mean"] > last["n"] / 3).all()
    assert last.query("algorithm == 'mine'")["exact_mean"].isna().all()
    for row in last.query("algorithm == 'built_in'").itertuples():
        exact = exact_fitness(Setting("comma", row.n, 2, q=row.q), 300)
        assert row.exact_mean == pytest.approx(exact)
    assert all(results.figure("stall", form).stat().st_size for form in FIGURE_FORMS)


@slow
def test_the_folder_stands_alone(finished):
    (finished / "mine.py").unlink()
    before = outputs(finished / "out")
    warm(*NOISY_EA, "check", "out", "--allow-code", cwd=finished)
    warm(*NOISY_EA, *REPLAY, "--allow-code", cwd=finished)
    run(finished, "--allow-code", "--forcerun", "simulate", study="out/results/study.yaml")
    assert outputs(finished / "out") == before


@slow
def test_an_edit_simulates_the_files_runs_again_and_no_others(finished):
    before = run_files(finished / "out")
    write_study(finished, code=MARKING.replace("< 0.5", "< 0.7"))
    run(finished, "--allow-code")
    new = run_files(finished / "out") - before
    assert len(new) == 2 * 4 + 6 * 2
    assert all(path.parent.name.startswith("code-") for path, _ in new)
    assert "< 0.7" in (finished / "out/results/mine.py").read_text(encoding="utf-8")


@slow
def test_runs_are_the_same_without_recording_and_the_terminal_then_suggests_it(finished):
    before = Results(finished / "out").runs
    write_study(finished, study=STUDY.replace("    y: fitness\n", ""))
    shutil.rmtree(finished / "out")
    assert "y: fitness" in " ".join(run(finished, "--allow-code").split())
    assert Results(finished / "out").runs.equals(before)


@slow
def test_an_exception_shows_the_users_line_once_and_keeps_the_finished_runs(finished):
    before = run_files(finished / "out")
    write_study(finished, code=MARKING.replace("np.argmax", "np.argmux"))
    printed = run(finished, "--allow-code", succeeds=False)
    assert printed.count("mine.py, line 12: parent = offspring[np.argmux") == 1
    assert 'File "' not in printed
    assert before <= run_files(finished / "out")


@slow
def test_a_missing_function_is_found_before_any_output_changes(finished):
    before = outputs(finished / "out")
    write_study(finished, study=STUDY.replace(":compact_ga", ":compact"))
    assert "mine.py:compact " in run(finished, "--allow-code", succeeds=False)
    assert outputs(finished / "out") == before


@slow
def test_a_job_in_its_own_process_has_the_code_as_it_was_when_the_run_began(tmp_path):
    study = ALONE.replace("runs: 16", "runs: 1, lambda: 8").replace("spin", "comma")
    spoiling = f"{EXAMPLES}\nopen({str(tmp_path / 'mine.py')!r}, 'w').write('1 / 0')\n"
    write_study(tmp_path, spoiling, study)
    project = Project(tmp_path, study)
    flags = "--workflow-profile", "none", "--quiet", "all", "--", "results/runs.csv"
    project.run(*flags, **{VARIABLE: "1"})
    assert (tmp_path / "mine.py").read_text() == "1 / 0"
    assert project.table("runs")["censored"].tolist() == [0]


@slow
def test_functions_run_on_all_cores_and_ctrl_c_ends_them(tmp_path, monkeypatch):
    write_study(tmp_path, SPIN, ALONE)
    monkeypatch.setenv(VARIABLE, "1")

    def workers():
        return [int(path.stem) for path in tmp_path.glob("*.pid")]

    cores = min(usable_cpus(), 16)
    with Project(tmp_path, ALONE).running(until=lambda: len(workers()) == cores) as process:
        spinning = list(map(psutil.Process, workers()))
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    assert all(
        not one.is_running() or one.status() == psutil.STATUS_ZOMBIE
        for one in psutil.wait_procs(spinning, 5)[1]
    )


@slow
def test_run_study_needs_consent_too_and_finds_a_dicts_code_in_the_current_folder(tmp_path):
    write_study(tmp_path)
    entry = {"sizes": 8, "q": 0, "runs": 2, "algorithms": {"a": {"code": "mine.py:compact_ga"}}}
    with chdir(tmp_path):
        with pytest.raises(InputError, match="allow_code"):
            run_study({"experiments": {"e": entry}}, "out")
        assert len(run_study({"experiments": {"e": entry}}, "out", allow_code=True).runs) == 2


@slow
def test_of_the_three_examples_only_the_compact_ga_finishes(tmp_path):
    run(tmp_path, "--allow-code", "--config", "runs=3", study=ROOT / "docs/algorithms.yaml")
    last = Results(tmp_path / "out").table("fitness/stall").groupby("algorithm")["mean"].last()
    assert last.pop("compact") == 100
    assert last.between(70, 95).all()


@slow
def test_the_reviewers_function_lands_on_the_exact_means_and_not_a_tenth_above(tmp_path):
    run(tmp_path, "--allow-code", "--config", "seeds_per_job=50", study=ROOT / "docs/reviewer.yaml")
    rows = Results(tmp_path / "out").runtimes.set_index(["algorithm", "n"])
    plain, exact = rows.loc["plain_numpy"], rows.loc["ours"]

    def p_value(factor):
        miss = plain["mean"] - factor * exact["exact_mean"]
        return chi_squared(miss / exact["exact_sd"] * plain["runs"] ** 0.5)["p"]

    assert p_value(1.1) < ALPHA <= p_value(1)


@slow
def test_the_papers_run_does_without_the_simulator_of_functions(tmp_path):
    project = Project(tmp_path, PAPER.read_text(encoding="utf-8"))
    shutil.rmtree(tmp_path / "scripts/noisy_ea/simulation/own")
    project.run("--config", "runs=1", "max_size=64")
    assert len(project.table("runs")) == 4


@slow
def test_no_claim_of_the_paper_is_judged_by_a_function_even_with_the_papers_numbers(tmp_path):
    study = """
    max_size: 64
    experiments:
      figure1:
        sizes: 64
        q: 1
        runs: 10
        algorithms:
          plus: {selection: plus, lambda: 58}
          comma: {code: mine.py:comma, selection: comma, lambda: 58}
          compact: {code: mine.py:compact_ga, mu: 30}
    """
    write_study(tmp_path, study=study)
    run(tmp_path, "--allow-code")
    results = Results(tmp_path / "out")
    assert len(results.runs) == 30
    compared = results.table("comparison").dropna(subset="simulated_mean")
    assert compared["selection"].tolist() == ["plus"]
    assert results.table("theorem3_simulated")["algorithm"].tolist() == ["plus"]


@slow
def test_runs_that_are_stored_under_other_budgets_give_what_a_fresh_folder_gives(finished):
    write_study(finished, study=STUDY.replace("5000", "120").replace("300", "200"))
    run(finished, "--allow-code")
    run(finished, "--allow-code", "--out", "fresh")
    assert set(Results(finished / "out").runs.query("algorithm == 'compact'")["censored"]) == {0, 1}
    assert outputs(finished / "out") == outputs(finished / "fresh")


def test_a_cost_that_is_fine_for_a_built_in_algorithm_is_too_high_in_python(tmp_path):
    study = ALONE.replace("runs: 16", "max_evaluations: 1e8, problem: leadingones")
    write_study(tmp_path, study=study.replace("code: mine.py:spin", "selection: plus, lambda: 1"))
    estimate_cost(load_study(tmp_path / "study.yaml"))
    write_study(tmp_path, study=study)
    with pytest.raises(InputError, match="max_total_evaluations"):
        estimate_cost(load_study(tmp_path / "study.yaml"))
