"""The lines that end a run: a study's results, or the verdicts on the paper."""

import csv
import shlex
import textwrap
from pathlib import Path
from typing import Any

from noisy_ea.analysis.verdicts import EXPERIMENTAL, self_check_in_words, verdict_in_words
from noisy_ea.folder.manifest import MANIFEST
from noisy_ea.folder.outputs import Folder, some_of
from noisy_ea.model.frames import read_csv
from noisy_ea.model.setting import SECOND_EVALUATION
from noisy_ea.pipeline.plan import Plan
from noisy_ea.pipeline.targets import MAIN
from noisy_ea.render.tables.forms import as_plain
from noisy_ea.render.tables.layouts import BRIEF_RUNTIMES

MOST_ROWS = 20
WIDTH = 80
UNBROKEN: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}


def print_outcome(asked_for: list[str], finished: list[Plan], new_runs: int | None) -> None:
    """Print the results of the finished targets, or else the names of the files asked for.

    `new_runs` is None if there was nothing to do.
    """
    finished = [plan for plan in finished if f"{plan.target.results}/REPORT.md" in asked_for]
    if finished:
        _print_whole(finished, new_runs or 0)
    elif asked_for:
        verb = "Up to date" if new_runs is None else "Made"
        print(textwrap.fill(f"{verb} in {Path.cwd()}: {some_of(asked_for)}", WIDTH, **UNBROKEN))


def _print_whole(finished: list[Plan], new_runs: int) -> None:
    """Print the results, the count of runs, the verdicts, and where the outputs are."""
    for plan in finished:
        if plan.target == MAIN:
            _print_results(plan.own_experiments)
            _suggest_fitness(plan)
            if any(point.setting.reevaluates_without_noise for point in plan.study.points):
                print("", textwrap.fill(f"note: {SECOND_EVALUATION}", WIDTH), sep="\n")
    if runs := sum(point.runs for plan in finished for point in plan.study.points):
        print(f"\nRuns made: {new_runs:,}. Runs reused: {runs - new_runs:,}.")
    for plan in finished:
        if plan.target == MAIN:
            _print_verdicts(has_runs=any(point.runs for point in plan.study.points))
            _print_hint(plan)
            _print_strangers(plan)
    start = [f"{plan.target.results}/REPORT.md" for plan in finished]
    print(f"\nOutputs are in results/ and figures/ under {Path.cwd()}")
    print(f"Start with {', '.join(start)}", flush=True)


def _print_results(experiments: tuple[str, ...]) -> None:
    """Print the first rows of these experiments' runtimes."""
    runtimes = read_csv(f"{MAIN.tables}/runtimes.csv")
    runtimes = runtimes[runtimes["experiment"].isin(experiments)]
    # Show one row of each algorithm before a second row of any.
    turns = runtimes.groupby(["experiment", "algorithm"]).cumcount()
    shown = set(turns.nsmallest(MOST_ROWS).index)
    for name, rows in runtimes.groupby("experiment", sort=False):
        header, *lines = as_plain(BRIEF_RUNTIMES, rows)
        if lines := [line for row, line in zip(rows.index, lines, strict=True) if row in shown]:
            print(f"\n{name}: evaluations until the optimum", header, *lines, sep="\n")
    if others := len(runtimes) - len(shown):
        print(f"\n{others:,} more are in {MAIN.tables}/runtimes.md.")


def _suggest_fitness(plan: Plan) -> None:
    """Name `y: fitness`, for the experiments in which every run was censored."""
    totals = read_csv("results/summary.csv").groupby("experiment")[["runs", "censored"]].sum()
    for name in totals.index[totals["runs"] == totals["censored"]]:
        if plan.study.experiments[name].y != "fitness":
            note = (
                f"No run of {name} finished within its budget. To see where the runs stall, "
                "add `y: fitness` to that experiment."
            )
            print("", textwrap.fill(note, WIDTH, **UNBROKEN), sep="\n")


def _print_verdicts(has_runs: bool) -> None:
    with Path("results/claims.csv").open(encoding="utf-8", newline="") as file:
        *paper, ours = csv.DictReader(file)
    if paper:
        print("\nThe paper's experiments, judged by your runs")
        _print_claims([row for row in paper if row["claim"] in EXPERIMENTAL])
        print("\nThe paper's mathematics, judged at fixed settings, whatever yours are")
        _print_claims([row for row in paper if row["claim"] not in EXPERIMENTAL])
        print()
    if has_runs:
        print(textwrap.fill(self_check_in_words(ours["verdict"], ours["evidence"]), WIDTH))


def _print_claims(rows: list[dict[str, str]]) -> None:
    for row in rows:
        print(f"{verdict_in_words(row['claim'], row['verdict']):>15}  {row['statement']}")


def _print_hint(plan: Plan) -> None:
    """Name --only, if the paper was checked beside an experiment that is not the paper's."""
    if plan.study.check_paper and plan.own_experiments:
        only = shlex.join(["--only", plan.own_experiments[0]])
        print(f"\nTo run one experiment without these checks, use: noisy-ea run {only} ...")


def _print_strangers(plan: Plan) -> None:
    """Name the files among the outputs that this configuration does not make."""
    folders = (MAIN.results, MAIN.tables, MAIN.figures)
    present = {str(p) for folder in folders for p in Path(folder).glob("[!.]*") if p.is_file()}
    if others := sorted(present - {*Folder(plan).files, f"results/{MANIFEST}"}):
        note = f"Not from this configuration, and left as they were: {', '.join(others)}"
        print("", textwrap.fill(note, WIDTH, **UNBROKEN), sep="\n")
