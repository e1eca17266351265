"""Load a user's function, and report what goes wrong in it by the lines of the user's file."""

import inspect
import sys
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from types import ModuleType

from noisy_ea.support import interrupt
from noisy_ea.support.errors import InputError

# The user's file runs under this name, so that it can hide no other module.
MODULE = "noisy_ea_users_file"
# Of a deep recursion, only this many calls are shown.
MOST_LINES = 5


def load_function(code: str, source: bytes) -> Callable[..., Generator]:
    """Run the content of the file that `code` names, and return the function that it names.

    Each call runs the file afresh, so that no global variable carries over from run to run.
    """
    file, _, name = code.partition(":")
    module = sys.modules[MODULE] = ModuleType(MODULE)
    with blaming(code, source):
        exec(compile(source, file, "exec"), vars(module))
        function = getattr(module, name, None)
        if not callable(function):
            raise InputError(f"{file} has no function {name}")
        if not inspect.isgeneratorfunction(function):
            raise InputError(f"{name} is no generator: it must `yield` its current string")
        try:
            inspect.signature(function).bind("evaluate", "setting", "rng")
        except TypeError:
            raise InputError(f"{name} must take the arguments (evaluate, setting, rng)") from None
    return function


@contextmanager
def blaming(code: str, source: bytes, where: str = "") -> Iterator[None]:
    """Turn any exception into an InputError that shows the user's lines, and none of ours."""
    try:
        yield
    except (Exception, SystemExit) as error:
        interrupt.checkpoint()
        file, lines = code.partition(":")[0], source.decode(errors="replace").split("\n")
        frames = traceback.walk_tb(error.__traceback__)
        numbers = [number for frame, number in frames if frame.f_code.co_filename == file]
        if isinstance(error, SyntaxError) and error.filename == file and error.lineno:
            numbers.append(error.lineno)
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        shown = (
            f"\n  {file}, line {number}: {''.join(lines[number - 1 : number]).strip()}"
            for number in numbers[-MOST_LINES:]
        )
        raise InputError(f"{code} failed{where}: {cause}{''.join(shown)}") from None
