"""`run_study` and `Results`, in a script and in this process."""

import re
import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest

from noisy_ea import InputError, Results, run_study
from noisy_ea.support.locations import ROOT
from project import DATA, PATIENCE, call, outputs, run

ALGORITHMS = {"NA": {"selection": "plus", "lambda": 20, "label": "null"}}


def study(**keys):
    return {"experiments": {"e": {"sizes": 16, "runs": 3, "q": 1, "algorithms": ALGORITHMS} | keys}}


def test_the_docs_go_from_a_dict_to_a_plot_in_a_script_without_a_guard(tmp_path):
    page = (ROOT / "docs/studies.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(from noisy_ea import run_study\n.*?)```", page, re.DOTALL)
    assert len(example.splitlines()) <= 10
    (tmp_path / "example.py").write_text(example, encoding="utf-8")
    call(sys.executable, "example.py", cwd=tmp_path, MPLBACKEND="agg")
    assert (tmp_path / "last-steps.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_gives_the_commands_bytes_and_a_dict_can_follow_it(small_study, tmp_path, capsys):
    run_study(small_study / "study.yaml", tmp_path / "file", cores=2)
    assert outputs(tmp_path / "file") == outputs(small_study / "out")
    assert "Runs made: 16." in capsys.readouterr().out

    huge = study(sizes=[16, 7**100], exact_only=True, q=np.array([0, 1e-7]))
    results = run_study(huge, tmp_path / "a dict")
    table = results.runtimes
    assert (set(table["n"]), set(table["q"])) == ({16, 7**100}, {0, 1e-7})
    assert set(table["algorithm"]) == {"NA"}
    assert results.runs.empty
    assert "null" in results.figure("e", "tex").read_text(encoding="utf-8")


@pytest.mark.parametrize("keys", ["q: -1", "q: 1, sizes: 512"], ids=["bad", "too costly"])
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


def test_an_interrupt_of_the_caller_alone_stops_every_process(tmp_path):
    slow = study(sizes=2000, runs=100, problem="leadingones", max_evaluations=10**9)
    script = f"from noisy_ea import run_study; run_study({slow}, 'out')"
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, stdout=subprocess.PIPE, text=True
    ) as caller:
        assert any("Rough time" in line for line in caller.stdout)
        started = psutil.Process(caller.pid).children(recursive=True)
        caller.send_signal(signal.SIGINT)
        caller.wait(PATIENCE)
    assert started
    assert psutil.wait_procs(started, PATIENCE)[1] == []


@pytest.mark.parametrize("name", ["format1", "format2", "format3", "format4"])
def test_a_folder_of_any_released_format_opens(name):
    results = Results(DATA / name / "folder")
    assert results.runtimes["runs"].sum() == len(results.runs) > 0
    assert "simulation" in set(results.claims["claim"])
    assert results.figure(results.runs["experiment"][0], "tex").is_file()


def test_what_is_missing_is_named_beside_what_is_there(small_study, tmp_path):
    with pytest.raises(InputError, match=r"has no other\.png\. It has small\.png"):
        Results(small_study / "out").figure("other")
    with pytest.raises(InputError, match="give the folder of a finished run"):
        Results(tmp_path)
