import os

import pytest

from noisy_ea.engine.cpus import usable_cpus
from noisy_ea.support.files import write_file


@pytest.mark.parametrize(
    ("groups", "files", "cpus"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/a/b", {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("4:cpu,cpuacct:/x", {"cpu/cpu.cfs_quota_us": "50", "cpu/cpu.cfs_period_us": "100"}, 1),
        ("4:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 64),
    ],
)
def test_a_containers_quota_limits_the_workers(tmp_path, monkeypatch, groups, files, cpus):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    write_file(tmp_path / "proc/self/cgroup", groups)
    for name, text in files.items():
        write_file(tmp_path / "sys/fs/cgroup" / name, text)
    assert usable_cpus(tmp_path) == cpus


def test_a_sandbox_that_refuses_both_questions_gets_all_processors(tmp_path, monkeypatch):
    def refuse(_pid):
        raise PermissionError

    monkeypatch.setattr(os, "sched_getaffinity", refuse, raising=False)
    (tmp_path / "proc/self/cgroup").mkdir(parents=True)  # A folder cannot be read as a file.
    assert usable_cpus(tmp_path) == os.cpu_count()
