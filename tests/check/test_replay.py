"""`noisy-ea replay`, and what else rests on a run being named by its setting and seed."""

import shutil

import pytest

from noisy_ea.cli import main
from project import SMALL_STUDY, copy_of, outputs, run, run_files

ONE_RUN = {"experiment": "small", "algorithm": "comma", "n": "2^5", "seed": "3"}


@pytest.fixture
def replay(capsys):
    def replay(folder, **changes):
        flags = [f"--{name}={value}" for name, value in (ONE_RUN | changes).items()]
        with pytest.raises(SystemExit) as end:
            main(["replay", str(folder), *flags])
        printed = capsys.readouterr()
        return not end.value.code, printed.out + printed.err + str(end.value.code)

    return replay


def test_a_run_is_replayed_without_its_file_and_nothing_is_written(used, replay):
    stored = {str(path.relative_to(used / "out")) for path, _ in run_files(used / "out")}
    shutil.rmtree(used / "out/results/jobs")
    before = set(used.rglob("*"))
    is_same, printed = replay(used / "out")
    assert is_same
    assert "results/runs.csv, line 17" in printed
    assert printed.split("job file:")[1].split()[0] in stored
    assert set(used.rglob("*")) == before


def test_a_changed_run_fails(used, replay):
    runs = used / "out/results/runs.csv"
    runs.write_text(runs.read_text().replace("comma,32,3,17,", "comma,32,3,17,1"))
    is_same, printed = replay(used / "out")
    assert not is_same
    assert "FAIL" in printed


@pytest.mark.parametrize(
    ("wrong", "there"),
    [
        ({"experiment": "big"}, "small"),
        ({"algorithm": "x"}, "plus, comma"),
        ({"n": 8}, "16, 32"),
        ({"seed": 4}, "from 0 to 3"),
    ],
)
def test_what_is_not_there_gets_the_list_of_what_is(small_study, replay, wrong, there):
    is_same, printed = replay(small_study / "out", **wrong)
    assert not is_same
    assert there in printed


def test_in_a_released_sweep_each_setting_that_matches_is_replayed(tmp_path, replay):
    folder = copy_of("format2", tmp_path) / "out"
    is_same, printed = replay(folder, experiment="swept", n=16, seed=0)
    assert is_same
    assert printed.count("OK: ") > 1


def test_a_run_of_format_1_is_replayed_although_its_table_lacks_most_keys(tmp_path, replay):
    folder = copy_of("format1", tmp_path) / "out"
    is_same, printed = replay(folder, experiment="old", algorithm="plus", n=16, seed=0)
    assert is_same
    assert "OK: " in printed


def test_runs_from_two_machines_are_joined_by_copying_them(tmp_path, small_study):
    for n in (16, 32):
        (machine := tmp_path / str(n)).mkdir()
        (machine / "study.yaml").write_text(SMALL_STUDY.replace("[16, 32]", f"[{n}]"))
        run(machine, "results/runs.csv")
        stored = "out/results/jobs/runs"
        shutil.copytree(machine / stored, tmp_path / stored, dirs_exist_ok=True)
    assert "Runs made: 0. Runs reused: 16." in run(tmp_path, study=small_study / "study.yaml")
    assert outputs(tmp_path / "out") == outputs(small_study / "out")
