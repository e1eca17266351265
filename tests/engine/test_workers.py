"""A worker that dies is replaced, and none outlives its parent."""

import os
import signal
import subprocess
import sys
import threading

import psutil
import pytest

from noisy_ea.engine.workers import Workers
from project import call


@pytest.fixture
def workers():
    yield (workers := Workers(1))
    workers.stop()


def test_a_worker_that_died_while_idle_is_replaced(workers):
    psutil.Process(first := workers.call(os.getpid)).kill()
    assert workers.call(os.getpid) != first


def test_a_worker_that_dies_at_work_is_replaced_once(workers, tmp_path):
    dies_the_first_time = f"""import os
if not os.path.exists(mark := {str(tmp_path / "died")!r}):
    os.mkdir(mark)
    os._exit(1)"""
    workers.call(exec, dies_the_first_time, {})
    assert (tmp_path / "died").exists()


@pytest.mark.parametrize(
    ("function", "argument", "message"),
    [
        (os._exit, 3, r"the process for _exit ended with the exit status 3$"),
        (signal.raise_signal, signal.SIGTERM, r"was killed by signal 15 \(Terminated[^)]*\)$"),
        (signal.raise_signal, signal.SIGKILL, r"was killed by SIGKILL; is memory short\?$"),
    ],
    ids=["status", "SIGTERM", "SIGKILL"],
)
def test_a_death_is_reported_as_it_was_and_only_sigkill_suggests_memory(
    workers, function, argument, message
):
    with pytest.raises(ChildProcessError, match=message):
        workers.call(function, argument)


@pytest.mark.parametrize(
    "start_up",
    [
        'print("Welcome", flush=True)',
        # To pickle, these bytes announce a long text, for which it would wait.
        'print("Xylophone", flush=True)',
        "import sys; sys.stdin.read()",
        "import os\ndef refuse(_): raise PermissionError\nos.nice = refuse",
    ],
    ids=["greeting", "greeting that hangs", "reading", "no nice"],
)
def test_a_worker_answers_whatever_python_does_at_start_up(
    workers, tmp_path, monkeypatch, start_up
):
    (tmp_path / "sitecustomize.py").write_text(f"{start_up}\nimport sys; sys.customised = True")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert workers.call(eval, "__import__('sys').customised") is True


def test_a_worker_starts_where_a_new_process_group_is_refused(workers, monkeypatch):
    def refusing(*arguments, popen=subprocess.Popen, **options):
        if "process_group" in options:
            raise PermissionError
        return popen(*arguments, **options)

    monkeypatch.setattr(subprocess, "Popen", refusing)
    assert workers.call(os.getpgrp) == os.getpgrp()


def test_an_argument_that_cannot_be_sent_costs_no_worker(workers):
    first = workers.call(os.getpid)
    with pytest.raises(TypeError, match="cannot pickle"):
        workers.call(print, threading.Lock())
    assert workers.call(os.getpid) == first


def test_a_worker_ends_with_a_parent_that_died_before_it_was_ready(tmp_path):
    code = """import os, pickle, time
from noisy_ea.engine.workers import Workers
pickle.load = lambda answers: os._exit(0)
Workers(1).call(time.sleep, 10**6)"""
    # A worker that stayed would hold the pipe, and the call would run out of patience.
    assert call(sys.executable, "-c", code, cwd=tmp_path) == ""
