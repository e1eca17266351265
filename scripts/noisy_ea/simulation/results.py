"""The result of one simulated run."""

from dataclasses import dataclass
from typing import NamedTuple

# A pair for the start and for each improvement of the best parent: the evaluations so far, and the
# index of the new fitness in `Setting.levels`.
Trace = list[tuple[int, int]]


@dataclass(frozen=True)
class Run:
    """The length of one run. If it is `censored`, it was stopped at its budget unfinished."""

    iterations: int
    evaluations: int
    censored: bool = False


class Record(NamedTuple):
    """A run with what was recorded during it."""

    run: Run
    trace: Trace  # Empty unless the run was traced.
    # At each budget that was asked for, the index of the best parent's fitness in `Setting.levels`.
    ranks: tuple[int, ...] = ()
