"""Repeat all measurements in turn, and print their medians beside their baselines."""

import argparse
import statistics
import sys
from collections import defaultdict

from benchmarks import kernels, pipelines

# Samples of the kernels in each round. They are short, so other work disturbs them the most.
KERNEL_SAMPLES = 3
# Each row has a label and its measurement, a baseline's label and measurement, and the unit.
ROWS = (
    ("evaluation, n = 2^10", "kernel 2^10", "dense NumPy", "numpy 2^10", "ns"),
    ("evaluation, n = 2^10", "kernel 2^10", "DEAP's operators", "deap 2^10", "ns"),
    ("evaluation, n = 2^14", "kernel 2^14", "dense NumPy", "numpy 2^14", "ns"),
    ("evaluation, n = 2^20", "kernel 2^20", "n = 2^10", "kernel 2^10", "ns"),
    ("evaluation, (1+1) EA", "kernel (1+1)", "Figure 1, n = 2^10", "kernel 2^10", "ns"),
    ("flips drawn, (1+1) EA", "flips (1+1)", "Figure 1, n = 2^10", "flips 2^10", "each"),
    ("evaluation, two threads", "two threads", "one thread", "kernel 2^14", "ns"),
    ("readable, n = 2^10", "readable 2^10", "tuned kernel", "kernel 2^10", "ns"),
    ("readable, (1+1) EA", "readable (1+1)", "tuned kernel", "kernel (1+1)", "ns"),
    ("readable, n = 2^20", "readable 2^20", "n = 2^10", "readable 2^10", "ns"),
    ("readable, μ = 16, n = 2^10", "parents 2^10", "μ = 1", "readable 2^10", "ns"),
    ("readable, μ = 16, n = 2^14", "parents 2^14", "n = 2^10", "parents 2^10", "ns"),
    ("a user's function, n = 256", "own code", "a plain NumPy loop", "plain loop", "ns"),
    ("solver, n = 2^24", "solver 2^24", "n = 2^14", "solver 2^14", "ms"),
    ("solver, n = 2^1000", "solver 2^1000", "n = 2^40", "solver 2^40", "ms"),
    ("formula, n = 2^1000", "formula", "solver", "solver 2^1000", "ms"),
    ("dense solver, n = 1000", "dense 1000", "n = 100", "dense 100", "ms"),
    ("then its success, n = 1000", "success 1000", "n = 100", "success 100", "ms"),
    ("no re-evaluation, n = 2^14", "stored value 2^14", "n = 2^12", "stored value 2^12", "ms"),
    ("curve of success, n = 2^14", "success 2^14", "n = 2^12", "success 2^12", "ms"),
    ("curve of fitness, n = 2^14", "fitness 2^14", "n = 2^12", "fitness 2^12", "ms"),
    ("cold run", "cold", "empty jobs, same profile", "empty", "s"),
    ("cold run, memory", "cold, memory", "empty jobs", "empty, memory", "MB"),
    ("nothing to do", "nothing to do", "empty jobs", "empty", "s"),
    ("quick look", "quick look", "cold run", "cold", "s"),
    ("28,000 runs", "28,000 runs", "2,800 runs", "2,800 runs", "s"),
    ("the same, memory", "28,000 runs, memory", "2,800 runs", "2,800 runs, memory", "MB"),
    ("28,000 runs, --cores 2", "28,000 runs on 2", "2,800 runs", "2,800 runs on 2", "s"),
    ("sweep of 400 settings", "400 settings", "40 settings", "40 settings", "s"),
    ("the same, memory", "400 settings, memory", "40 settings", "40 settings, memory", "MB"),
)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--kernels", action="store_true", help="leave out the Snakemake runs")
    options = parser.parse_args()
    samples = defaultdict(list)
    parts = [kernels] * KERNEL_SAMPLES
    if not options.kernels:
        parts.append(pipelines)
    for repeat in range(1, options.repeats + 1):
        for part in parts:
            for name, value in part.measure():
                samples[name].append(value)
                print(f"round {repeat}: {name}: {_number(value)}", file=sys.stderr)

    print("| what | median | baseline | its median | ratio |\n|---|--:|---|--:|--:|")
    for what, ours, baseline, theirs, unit in ROWS:
        if ours in samples:
            a, b = statistics.median(samples[ours]), statistics.median(samples[theirs])
            ratio = f"1/{_number(b / a)}" if a < b else _number(a / b)
            print(f"| {what} | {_number(a)} {unit} | {baseline} | {_number(b)} {unit} | {ratio} |")


def _number(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


main()
