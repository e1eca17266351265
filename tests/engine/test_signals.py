import asyncio
import gc
import itertools
import logging
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from noisy_ea.engine.signals import exit_through_snakemake
from noisy_ea.support import interrupt
from project import PATIENCE

# Python reports an exit that is raised in a destructor, and a coroutine that was never begun.
pytestmark = [
    pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning"),
    pytest.mark.filterwarnings("ignore:coroutine .* was never awaited"),
]


@pytest.fixture
def handler(monkeypatch):
    monkeypatch.setattr(interrupt, "requested", threading.Event())
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)
    before = {number: signal.getsignal(number) for number in numbers}
    exit_through_snakemake(lambda: None, silently=False)
    yield signal.getsignal(signal.SIGINT)
    for number, old in before.items():
        signal.signal(number, old)


def run_interrupted(work, handler, place):
    """Ctrl-C at one of the places where Python looks for signals. False if there are fewer."""
    passed = itertools.count()

    def watch(frame, event, _argument):
        if event in ("call", "c_return") and next(passed) == place:
            handler(signal.SIGINT, frame)

    with suppress(SystemExit):
        try:
            sys.setprofile(watch)
            work()
        finally:
            sys.setprofile(None)
    return next(passed) > place


class Tasks:
    """As Snakemake looks at files. At its exit, it cancels all tasks and waits for them."""

    def __init__(self):
        self.loop = asyncio.new_event_loop()

    def work(self):
        async def look():
            return True

        async def look_at_all():
            await asyncio.gather(look(), look())

        self.loop.run_until_complete(look_at_all())

    def can_end(self):
        tasks = asyncio.all_tasks(self.loop)
        for task in tasks:
            task.cancel()
        for _ in range(10):
            self.loop.stop()  # One turn only.
            with suppress(SystemExit):
                self.loop.run_forever()
        self.loop.close()
        return all(task.done() for task in tasks)


class Wakeup:
    """As Snakemake's scheduler hears of a finished job."""

    def __init__(self):
        self.semaphore = threading.Semaphore()
        self.work = self.semaphore.acquire

    def can_end(self):
        return self.semaphore._cond.acquire(blocking=False)


class Message:
    def __init__(self):
        self.log = logging.StreamHandler()

    def work(self):
        self.log.handle(logging.makeLogRecord({}))

    def can_end(self):
        with ThreadPoolExecutor() as job:
            return job.submit(self.log.lock.acquire, blocking=False).result()


@pytest.mark.parametrize("activity", [Tasks, Wakeup, Message])
def test_wherever_ctrl_c_strikes_the_run_can_still_end(handler, monkeypatch, activity):
    monkeypatch.setattr(signal, "setitimer", lambda *_: None)
    stuck = []
    for place in itertools.count():
        struck = activity()
        was_reached = run_interrupted(struck.work, handler, place)
        if not struck.can_end():
            stuck.append(place)
        if not was_reached:
            break
    gc.collect()  # Coroutines that never began would otherwise warn in some later test.
    assert place > 3
    assert stuck == []


def test_a_ctrl_c_that_was_put_off_still_ends_a_wait(handler):
    log = logging.Logger("any")
    callers = []
    log.addFilter(lambda _record: callers.append(sys._getframe(1)))
    log.error("")

    handler(signal.SIGINT, callers[0])
    with pytest.raises(SystemExit, match="130"):
        threading.Semaphore(0).acquire(timeout=PATIENCE)
    assert interrupt.requested.is_set()
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


def test_ctrl_c_ends_code_of_a_module_without_a_name(handler):
    """Snakemake runs rule files in such a module."""
    frame = eval("sys._getframe()", {"sys": sys, "__name__": None})
    with pytest.raises(SystemExit, match="130"):
        handler(signal.SIGINT, frame)


TO_ANOTHER_THREAD = """\
import signal, sys, threading, time
from noisy_ea.engine import signals

def take_the_signal():
    main = threading.main_thread().ident
    while sys._current_frames()[main].f_code.co_name != "sleep_for_ever":
        time.sleep(0.01)
    time.sleep(0.1)
    signal.pthread_kill(threading.get_ident(), signal.SIGINT)

def sleep_for_ever():
    (lock := threading.Lock()).acquire()
    lock.acquire()

signals.{handling}
threading.Thread(target=take_the_signal, daemon=True).start()
sleep_for_ever()
"""


@pytest.mark.parametrize("handling", ["exit_at_once()", "exit_through_snakemake(int, True)"])
def test_a_ctrl_c_that_another_thread_gets_still_wakes_the_main_one(handling):
    command = sys.executable, "-c", TO_ANOTHER_THREAD.format(handling=handling)
    done = subprocess.run(command, capture_output=True, timeout=PATIENCE, check=False)
    assert (done.returncode, done.stderr) == (130, b"Interrupted.\n")
