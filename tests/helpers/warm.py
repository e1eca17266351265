"""Our commands in a fork of a process that has already loaded the libraries.

The command, Snakemake and the rules are the real ones. Only the seconds that Python takes to start
are spared: the fork also does the workers' steps itself. Tests of processes and signals
start real ones instead, through `project.call`.
"""

import io
import multiprocessing
import os
import pickle
import runpy
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(["preloaded"])
# Only turns a hang into a failure. No test measures speed.
PATIENCE = 600


def run_module(module, arguments, cwd, environment):
    """Like `python -m module`. Returns its status and all that it printed."""
    with tempfile.NamedTemporaryFile() as output:
        status = run_into(output.name, module, arguments, cwd, environment)
        return status, Path(output.name).read_text(encoding="utf-8")


def run_into(output, module, arguments, cwd, environment):
    """The same, but it prints to the file or terminal at the path `output`."""
    work = module, list(map(str, arguments)), str(cwd), dict(environment), output
    process = CONTEXT.Process(target=_in_fork, args=work)
    # The server is started with the first fork, and takes its path from the environment.
    with mock.patch.dict(os.environ, PYTHONPATH=str(Path(__file__).parent)):
        process.start()
    process.join(PATIENCE)
    process.kill()
    return process.exitcode


def warm_popen(command, env, **_options):
    """In place of the Popen with which `run_study` starts the command. It has ended already."""
    from noisy_ea.engine.process import CALLER_VARIABLE

    del env[CALLER_VARIABLE]  # A fork is the server's child, and would take its caller for dead.
    module, *arguments = command[command.index("-m") + 1 :]
    status, printed = run_module(module, arguments, Path.cwd(), env)
    return nullcontext(SimpleNamespace(returncode=status, stdout=io.BytesIO(printed.encode())))


def _in_fork(module, arguments, cwd, environment, output):
    os.chdir(cwd)
    for descriptor in (1, 2):
        os.dup2(os.open(output, os.O_WRONLY | os.O_APPEND), descriptor)
    if Path("scripts/noisy_ea").is_dir():  # A scratch copy of the project runs its own code.
        for name in [name for name in sys.modules if name.partition(".")[0] == "noisy_ea"]:
            del sys.modules[name]
        sys.path.insert(0, str(Path("scripts").resolve()))
    _do_steps_here()
    _parse_mathematics_once()
    subprocess.Popen = _forking(subprocess.Popen)
    _become(module, arguments, environment)


def _become(module, arguments, environment):
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    sys.argv = [module, *arguments]
    sys.path.insert(0, str(Path.cwd()))  # As `python -m` does.
    runpy.run_module(module, run_name="__main__")


def _do_steps_here():
    """One at a time, and with the question and the answer pickled, as for a worker."""
    from noisy_ea.engine import workers

    lock = threading.Lock()

    def ask(_self, question):
        with lock:
            return pickle.loads(pickle.dumps(workers._answer(*pickle.loads(question))))

    workers.Workers._ask = ask


def _parse_mathematics_once():
    """matplotlib would parse a label again for each form of each figure. Real workers still do."""
    from matplotlib.mathtext import MathTextParser

    parse, parser = cache(MathTextParser._parse_cached.__wrapped__), MathTextParser("path")
    MathTextParser._parse_cached = lambda _self, *arguments: parse(parser, *arguments)


def _forking(popen):
    """A Popen that forks for the rebuild of `noisy-ea check`."""

    def start(command, **options):
        is_rebuild = list(command[1:3]) == ["-m", "noisy_ea.snakemake"]
        return _Rebuild(command, options["env"]) if is_rebuild else popen(command, **options)

    return start


class _Rebuild:
    def __init__(self, command, environment):
        sys.stdout.flush()
        self._id = os.fork()
        if self._id:
            return
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        status = 1
        try:
            _become(command[2], command[3:], environment)
        except SystemExit as end:
            status = int(bool(end.code))
        except BaseException:
            traceback.print_exc()
        sys.stderr.flush()
        os._exit(status)

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        return None

    def wait(self):
        return os.waitstatus_to_exitcode(os.waitpid(self._id, 0)[1])
