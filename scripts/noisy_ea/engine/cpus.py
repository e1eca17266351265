"""Count the processors that this process may keep busy."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from noisy_ea.support.files import read_lines


def usable_cpus(root: Path = Path("/")) -> int:
    """Return the number of visible processors, limited by the quota of any control group.

    A container sees all of its host's processors, whatever its quota.
    """
    visible, quotas = os.cpu_count() or 1, []
    # A sandbox may refuse either question.
    with suppress(OSError):
        if sys.platform == "linux":
            visible = len(os.sched_getaffinity(0))
    with suppress(OSError):
        quotas = [quota for group in _control_groups(root) if (quota := _quota(group))]
    return min([visible, *quotas])


def _control_groups(root: Path) -> Iterator[Path]:
    """Yield the folders of this process's control groups, and of all their ancestors."""
    for line in filter(None, read_lines(root / "proc/self/cgroup")):
        _, controllers, path = line.split(":", 2)
        if controllers == "" or "cpu" in controllers.split(","):
            top = root / "sys/fs/cgroup" / ("cpu" if controllers else "")
            own = Path(path.lstrip("/"))
            yield from (top / group for group in (own, *own.parents))


def _quota(group: Path) -> int | None:
    """Return a control group's quota in processors, or None if it has none.

    Version 2 of control groups keeps the quota in one file, and version 1 in two.
    """
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        try:
            quota, period = " ".join((group / name).read_text() for name in names).split()
        except (OSError, ValueError):
            continue
        if quota.isdecimal():  # A group without a quota has "max" or -1.
            return math.ceil(int(quota) / int(period))
    return None
