"""What a run leaves behind."""

from dataclasses import dataclass
from typing import NamedTuple

# The evaluations spent, and the parents' new best rank among `Setting.levels`. The start is first.
Trace = list[tuple[int, int]]


@dataclass(frozen=True)
class Run:
    """A censored run hit its budget first, so its counts are only lower bounds."""

    iterations: int
    evaluations: int
    censored: bool = False


class Record(NamedTuple):
    run: Run
    trace: Trace  # Empty unless the run was traced.
