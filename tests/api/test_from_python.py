"""`run_study` and `Results`, in a script and in this process."""

import json
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from unittest import mock

import numpy as np
import psutil
import pytest

from noisy_ea import InputError, Results, run_study
from noisy_ea.api import whole_study
from noisy_ea.support.locations import ROOT
from project import DATA, PATIENCE, call, outputs, run
from warm import warm_popen

ALGORITHMS = {"NA": {"selection": "plus", "lambda": 20, "label": "null"}}


def study(**keys):
    return {"experiments": {"e": {"sizes": 16, "runs": 3, "q": 1, "algorithms": ALGORITHMS} | keys}}


@pytest.fixture
def warm_command(monkeypatch):
    """`run_study` gets a fork for its process. The tests without this start a real one."""
    monkeypatch.setattr(whole_study, "subprocess", mock.Mock(Popen=warm_popen))


@pytest.mark.slow
def test_the_docs_go_from_a_dict_to_a_plot_in_a_script_without_a_guard(tmp_path):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(from noisy_ea import run_study\n.*?)```", page, re.DOTALL)
    assert len(example.splitlines()) <= 10
    (tmp_path / "example.py").write_text(example, encoding="utf-8")
    call(sys.executable, "example.py", cwd=tmp_path, MPLBACKEND="agg")
    assert (tmp_path / "last-steps.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("warm_command")
def test_the_docs_draw_a_threshold_over_our_figure(tmp_path, monkeypatch):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(from math import .*?)```", page, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec(example, names := {})
    (axes,) = names["figure"].axes
    assert axes.get_ylim() == (0, 40)
    assert axes.lines[-1].get_xdata()[0] == pytest.approx(38.13, abs=0.01)
    assert (tmp_path / "sweep.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.usefixtures("warm_command")
def test_a_file_gives_the_commands_bytes_and_a_dict_can_follow_it(small_study, tmp_path, capsys):
    run_study(small_study / "study.yaml", tmp_path / "file", cores=2)
    assert outputs(tmp_path / "file") == outputs(small_study / "out")
    assert "Runs made: 16." in capsys.readouterr().out

    huge = study(sizes=[16, 7**100], exact_only=True, q=np.array([0, 1e-7]), chi=np.array(0.5))
    results = run_study(huge, tmp_path / "a dict")
    table = results.runtimes
    assert (set(table["n"]), set(table["q"])) == ({16, 7**100}, {0, 1e-7})
    assert set(table["chi"]) == {0.5}
    assert np.log(table.n.astype(float)).max() == pytest.approx(100 * np.log(7))
    assert set(table["algorithm"]) == {"NA"}
    assert results.runs.empty
    assert "null" in results.figure("e", "tex").read_text(encoding="utf-8")


@pytest.mark.parametrize("keys", ["q: -1", "q: 1, sizes: 512"], ids=["bad", "too costly"])
@pytest.mark.usefixtures("warm_command")
def test_a_refusal_is_raised_with_the_commands_message(tmp_path, monkeypatch, keys):
    monkeypatch.chdir(tmp_path)
    sized = keys if "sizes" in keys else f"{keys}, sizes: 8"
    entry = f"{sized}, algorithms: {{a: {{selection: plus, lambda: 1}}}}"
    (tmp_path / "study.yaml").write_text(f"experiments: {{e: {{{entry}}}}}")
    with pytest.raises(InputError) as refusal:
        run_study("study.yaml", "out")
    assert run(tmp_path, succeeds=False).endswith(f"error: {refusal.value}\n")


def test_a_mistake_in_a_dict_names_its_key_and_no_file(tmp_path):
    with pytest.raises(InputError, match=r"^the dict: experiments\.e\.start_distance must be"):
        run_study(study(start_distance=17), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_the_end_of_the_caller_alone_stops_every_process(tmp_path, sent):
    slow = study(sizes=2000, runs=100, problem="leadingones", max_evaluations=10**9)
    script = f"from noisy_ea import run_study; run_study({slow}, 'out')"
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as caller:
        assert any("Rough time" in line for line in caller.stdout)
        started = psutil.Process(caller.pid).children(recursive=True)
        caller.send_signal(sent)
        caller.wait(PATIENCE)
    assert started
    deadline = time.monotonic() + PATIENCE
    while any(map(is_alive, started)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert not (tmp_path / "out/results/runs.csv").exists()


def is_alive(process):
    """An orphan stays a zombie where nothing reaps it, as in a container."""
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_folder_in_which_another_study_did_not_finish_is_refused(used):
    results = Results(used / "out")
    (used / "other.yaml").write_text(json.dumps(study()))
    run(used, "results/runs.csv", study="other.yaml")
    for read in (lambda: Results(used / "out"), lambda: results.runtimes):
        with pytest.raises(InputError, match=r"did not finish.*noisy-ea run"):
            read()
    run(used, study="other.yaml")
    assert set(results.runtimes["experiment"]) == {"e"}


@pytest.mark.parametrize("name", ["format1", "format2", "format3", "format4", "format5"])
def test_a_folder_of_any_released_format_opens(name):
    results = Results(DATA / name / "folder")
    assert results.runtimes["runs"].sum() == len(results.runs) > 0
    assert "simulation" in set(results.claims["claim"])
    assert results.figure(results.runs["experiment"][0], "tex").is_file()
    assert results.draw(results.runs["experiment"][0]).axes[0].lines


def test_what_is_missing_is_named_beside_what_is_there(small_study, tmp_path):
    with pytest.raises(InputError, match=r"has no other\.png\. It has small\.png"):
        Results(small_study / "out").figure("other")
    with pytest.raises(InputError, match="give the folder of a finished run"):
        Results(tmp_path)
