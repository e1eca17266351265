import iohinspector
import pytest

from noisy_ea import Setting, simulate
from noisy_ea.model.frames import read_csv
from noisy_ea.simulation.runner import run_once
from project import run

STUDY = """\
experiments:
  progress:
    sizes: [12, 20]
    runs: 5
    q: 0.5
    trace: true
    max_evaluations: 400
    algorithms:
      "a {b}": {selection: plus, lambda: [1, 6]}
      keeps: {selection: plus, lambda: 1, reevaluate: false, problem: leadingones}
  again:
    sizes: [12, 20]
    runs: 2
    q: 0.25
    trace: true
    x: lambda
    algorithms:
      "a {b}": {selection: plus, lambda: n}
"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("traced")
    (folder / "study.yaml").write_text(STUDY)
    run(folder, "--config", "seeds_per_job=2")
    return folder / "out/results"


def test_tracing_changes_no_run_and_the_last_target_is_the_runtime(results):
    chosen = "n == 12 and `lambda` == 6"
    expected = [simulate(Setting("plus", 12, 6, q=0.5), 0, i, 400).evaluations for i in range(5)]
    assert read_csv(results / "runs.csv").query(chosen)["evaluations"].tolist() == expected
    last = read_csv(results / "tables/fixed_target.csv").query(f"{chosen} and target == 12")
    assert last["median"].item() == sorted(expected)[2]
    assert (results.parent / "figures/fixed_target/progress.png").exists()


def test_iohinspector_loads_every_run_with_its_improvements(results):
    manager = iohinspector.DataManager()
    manager.add_folder(str(results / "ioh/progress"))
    names = {"a {b}, lambda=1, q=0.5", "a {b}, lambda=6, q=0.5", "keeps"}
    assert {algorithm.name for algorithm in manager.algorithms} == names
    runs = read_csv(results / "runs.csv").query("experiment == 'progress'")
    assert sorted(manager.overview["evals"]) == sorted(runs["evaluations"])

    chosen = manager.select(algorithms=["keeps"], dimensions=[20])
    loaded = chosen.load(monotonic=False, include_meta_data=True)
    setting = Setting("plus", 20, 1, q=0.5, problem="leadingones", reevaluate=False)
    for number in range(5):
        rows = loaded.filter(loaded["run_id"] == number + 1).select("evaluations", "raw_y").rows()
        end, trace, _ = run_once(setting, 0, number, 400, traced=True)
        assert rows[0][0] == 1
        assert set(trace[1:]) <= set(rows)
        assert rows[-1] == (end.evaluations, trace[-1][1])


def test_one_name_stands_for_one_setting_across_sizes_and_experiments(results):
    manager = iohinspector.DataManager()
    manager.add_folder(str(results / "ioh"))
    assert len(manager.algorithms) == 4
    own = manager.overview.filter(manager.overview["algorithm_name"] == "a {b}, lambda=n, q=0.25")
    assert (set(own["dimension"]), set(own["q"]), set(own["lambda"])) == ({12, 20}, {0.25}, {"n"})
