"""On the cluster of .ci/start-slurm, or on any other."""

import re
from pathlib import Path

import pytest

from project import NOISY_EA, SMALL_STUDY, call, outputs

pytestmark = pytest.mark.slurm

# A cluster without an accounting database has no sacct.
SLURM = "--slurm", "--slurm-status-command", "squeue"
ENDLESS = """\
  endless: {sizes: 4096, runs: 1, q: 0.01, algorithms: {a: {selection: plus, lambda: 1}}}
max_total_evaluations: 1e30
"""


def submit(folder, *flags, study=SMALL_STUDY, **options):
    (folder / "study.yaml").write_text(study)
    command = *NOISY_EA, "run", "study.yaml", "--out", "out", *SLURM, *flags
    return call(*command, "--config", "seeds_per_job=4", cwd=folder, **options)


def requests(printed):
    """What SLURM itself has on record for each job that the run has submitted."""
    numbers = dict.fromkeys(re.findall(r"SLURM job ?(?:id|ID) (\d+)", printed))
    shown = (call("scontrol", "show", "job", "--oneliner", number, cwd=".") for number in numbers)
    return [dict(re.findall(r"(\w+)=(\S*)", line)) for text in shown for line in text.splitlines()]


@pytest.mark.parametrize(
    ("site", "memory", "time"),
    [
        ("default-resources: {slurm_partition: main}", "1000M", "01:00:00"),
        ("default-resources: {mem_mb: 1500}", "1500M", "01:00:00"),
        ("set-resources: {simulate: {runtime: 7}}", "1000M", "00:07:00"),
    ],
)
def test_a_site_overrides_memory_and_time_each_on_its_own(tmp_path, site, memory, time):
    (tmp_path / "config.yaml").write_text(site)
    jobs = requests(submit(tmp_path, "results/runs.csv", "--profile", str(tmp_path)))
    assert {(job["MinMemoryNode"], job["TimeLimit"]) for job in jobs} == {(memory, time)}


def test_all_jobs_of_an_array_are_submitted_with_their_memory(tmp_path):
    """They are more than the 32 that the scheduler looks at in a local run."""
    study = SMALL_STUDY.replace("runs: 4", "runs: 36")
    flags = "results/runs.csv", "--slurm-array-jobs", "simulate", "--jobs", "500"
    jobs = requests(submit(tmp_path, *flags, study=study))
    assert len(jobs) == 36
    assert all(int(job["MinMemoryNode"].removesuffix("M")) >= 1000 for job in jobs)


def test_a_rejected_job_gives_slurms_reason_and_then_the_study_runs_as_it_does_locally(
    small_study, tmp_path
):
    printed = submit(tmp_path, "--default-resources", "slurm_partition=nowhere", succeeds=False)
    assert "invalid partition" in printed.lower()
    assert not re.search(r"^\d+% ", printed, re.MULTILINE)

    jobs = requests(submit(tmp_path))
    assert [(job["MinMemoryNode"], job["TimeLimit"]) for job in jobs] == [("1000M", "01:00:00")] * 4
    assert outputs(tmp_path / "out") == outputs(small_study / "out")


def test_a_sites_limit_wins_and_a_job_that_passes_it_gives_its_reason_and_its_log(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/config.yaml").write_text("jobs: 2\ndefault-resources: {runtime: 1}\n")
    site = {"SNAKEMAKE_PROFILE": str(tmp_path / "site")}
    printed = submit(tmp_path, "--keep-going", study=SMALL_STUDY + ENDLESS, succeeds=False, **site)
    assert "TIMEOUT" in printed
    log = re.search(r"\S+slurm_logs\S+\.log", printed[printed.index("TIMEOUT") :])[0]
    assert "TIME LIMIT" in Path(tmp_path, "out", log).read_text()

    assert "Runs made: 0. Runs reused: 16." in submit(tmp_path, **site)
