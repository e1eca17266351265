"""The steps that the rules of every study call in a worker process.

A step reads only the files that it is given, and returns the content of its outputs by path. It
writes no output itself. Snakemake's own process imports this module only to name the functions, so
a step that draws imports matplotlib itself, inside the worker.
"""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from pandas import DataFrame, concat

from noisy_ea.analysis import ranks, summary
from noisy_ea.analysis.distribution import distribution
from noisy_ea.analysis.fitness import fitness_over_time
from noisy_ea.analysis.fixed_target import fixed_target
from noisy_ea.analysis.verdicts import simulation_agrees, verdict_table
from noisy_ea.model.frames import as_csv, for_drawing, read_csv, read_tables
from noisy_ea.pipeline import collect
from noisy_ea.pipeline.runs import StoredRuns
from noisy_ea.pipeline.solved import open_solved
from noisy_ea.pipeline.topic import Topic
from noisy_ea.render.figures.record import rendering_record
from noisy_ea.render.pages.descriptions import Titles, no_title
from noisy_ea.render.pages.report import fill, sections
from noisy_ea.render.series_names import series_names
from noisy_ea.render.tables import layouts
from noisy_ea.render.tables.compact import compact_forms
from noisy_ea.render.tables.comparison import COMPARISON, comparison_layout
from noisy_ea.render.tables.forms import table_forms, table_in_tex
from noisy_ea.render.tables.ioh import ioh_files
from noisy_ea.render.tables.targets import FIXED_TARGET
from noisy_ea.study.model import Experiment, Study
from noisy_ea.study.pairs import swept_keys
from noisy_ea.support.files import Files, by_suffix

if TYPE_CHECKING:
    from noisy_ea.render.figures.panels import Chart


def collect_runs(study: Study, run_files: list[str], output: str) -> Files:
    """Join the files of runs into one table."""
    return {output: as_csv(collect.collect_runs(study.points, StoredRuns(run_files, study.seed)))}


def collect_exact(study: Study, solved: str, output: str) -> Files:
    """Tabulate each setting's exact runtime. `solved` is the file of the cache of exact values."""
    table = collect.collect_exact(study.points, open_solved(solved))
    return by_suffix([output], table_forms(table, None))


def summarise(runs: str, output: str) -> Files:
    """Tabulate the mean, the deviation and the quartiles of each setting's runs."""
    return {output: as_csv(summary.summarise(read_csv(runs)))}


def tabulate_runtimes(
    study: Study,
    exact: str,
    summarised: str,
    whole: list[str],
    parts: list[str],
    title_in_paper: Titles,
) -> Files:
    """Set the simulated runtimes beside the exact ones.

    `whole` names the files of the whole table, and `parts` a TeX file for each experiment.
    """
    table = summary.runtimes(read_csv(exact), read_csv(summarised))
    names, divisors = [], []
    for experiment in study.experiments.values():
        series = series_names(experiment, whole_labels=bool(title_in_paper(experiment)))
        for point in experiment.points:
            names.append(series[point])
            divisors.append(experiment.divisor(point.setting) if experiment.normalise else math.nan)
    table = table.assign(
        series=names, study_seed=study.seed, mean_over_normalise=table["mean"] / divisors
    )
    return _whole_and_parts(summary.in_order(table), layouts.RUNTIMES, whole, parts)


def tabulate_figure(experiment: Experiment, runtimes: str, outputs: list[str]) -> Files:
    """Set an experiment's figure as a compact table."""
    return by_suffix(outputs, compact_forms(experiment, read_csv(runtimes)))


def draw_experiment(
    experiment: Experiment, runtimes: str, outputs: list[str], title_in_paper: Titles
) -> Files:
    """Draw an experiment's figure from the table of runtimes."""
    from noisy_ea.render.figures.runtime import experiment_chart

    table = for_drawing(read_csv(runtimes))
    return _drawn(experiment_chart(experiment, table, bool(title_in_paper(experiment))), outputs)


def tabulate_targets(
    study: Study, run_files: list[str], whole: list[str], parts: list[str]
) -> Files:
    """Tabulate the evaluations that the traced runs took to reach each fitness."""
    stored = StoredRuns(run_files, study.seed)
    points = [point for experiment in study.traced for point in experiment.points]
    table = concat([fixed_target(point, stored.of(point)) for point in points], ignore_index=True)
    return _whole_and_parts(table, FIXED_TARGET, whole, parts)


def draw_targets(experiment: Experiment, targets: str, outputs: list[str]) -> Files:
    """Draw the evaluations that an experiment's runs took to reach each fitness."""
    from noisy_ea.render.figures.targets import target_chart

    return _drawn(target_chart(experiment, read_csv(targets)), outputs)


def export_traces(study: Study, run_files: list[str], outputs: list[str]) -> Files:
    """Write the traced runs in IOHprofiler's format."""
    files = ioh_files(study.traced, StoredRuns(run_files, study.seed).of)
    return {path: files[path] for path in outputs}


def tabulate_distribution(
    experiment: Experiment, runs: str, exact: str, solved: str, output: str
) -> Files:
    """Tabulate the share of an experiment's runs that end within each budget."""
    table = distribution(experiment, read_csv(runs), read_csv(exact), open_solved(solved).success)
    return by_suffix([output], table_forms(table, None))


def draw_distribution(experiment: Experiment, shares: str, outputs: list[str]) -> Files:
    """Draw the share of an experiment's runs that end within each budget."""
    from noisy_ea.render.figures.distribution import distribution_chart

    return _drawn(distribution_chart(experiment, for_drawing(read_csv(shares))), outputs)


def tabulate_fitness(
    study: Study, name: str, run_files: list[str], solved: str, output: str
) -> Files:
    """Tabulate the true fitness over time, in the experiment of this name."""
    stored, exact = StoredRuns(run_files, study.seed), open_solved(solved)
    table = fitness_over_time(study.experiments[name], stored.of, exact.fitness)
    return by_suffix([output], table_forms(table, None))


def draw_fitness(experiment: Experiment, fitness: str, outputs: list[str]) -> Files:
    """Draw an experiment's true fitness over time."""
    from noisy_ea.render.figures.fitness import fitness_chart

    return _drawn(fitness_chart(experiment, for_drawing(read_csv(fitness))), outputs)


def compare_algorithms(experiment: Experiment, runs: str, outputs: list[str]) -> Files:
    """Tabulate the rank tests between an experiment's algorithms."""
    table = ranks.compare_algorithms(experiment, read_csv(runs))
    algorithms = {curve.algorithm for curve in experiment.curves}
    swept = {key for algorithm in algorithms for key in swept_keys(experiment, algorithm)}
    return by_suffix(outputs, table_forms(table, comparison_layout(table, swept)))


def judge(topics: tuple[Topic, ...], evidence: list[str], output: str) -> Files:
    """Tabulate each claim's verdict, and whether the simulation agrees with the exact values."""
    tables = read_tables(evidence)
    verdicts = [verdict for topic in topics if topic.conclude for verdict in topic.conclude(tables)]
    return {output: as_csv(verdict_table([*verdicts, simulation_agrees(tables["runtimes"])]))}


def index_tables(study: Study, topics: tuple[Topic, ...], output: str) -> Files:
    """Write the page that lists the study's own tables, and those of the topics by heading."""
    groups: dict[str, dict[str, layouts.Layout]] = {}
    for topic in topics:
        groups.setdefault(topic.heading, {}).update(topic.tables)
    tables = {"runtimes": layouts.RUNTIMES}
    if study.traced:
        tables["fixed_target"] = FIXED_TARGET
    tables |= {f"compare/{experiment.name}": COMPARISON for experiment in study.compared}
    tables |= {f"ecdf/{one.name}": layouts.DISTRIBUTION for one in study.distributions}
    tables |= {f"fitness/{one.name}": layouts.FITNESS for one in study.fitness_views}
    return {output: fill("tables.md.jinja", own=tables, groups=groups, names=study.experiments)}


def record_rendering(figures: list[str], output: str) -> Files:
    """Record the figures' hashes, and the versions of the libraries that drew them."""
    return {output: rendering_record(Path(output).parent, figures)}


def write_report(study: Study, tables: list[str], output: str) -> Files:
    """Write the report on a user's own study."""
    read = read_tables(tables)
    (check,) = read["claims"].itertuples()
    experiments = sections(study, read["runtimes"], no_title)
    return {output: fill("study.md.jinja", seed=study.seed, check=check, sections=experiments)}


def _drawn(chart: "Chart", outputs: list[str]) -> Files:
    """Render the chart in each form that the outputs' suffixes name."""
    from noisy_ea.render.figures.panels import in_forms

    return by_suffix(outputs, in_forms(chart, {Path(path).suffix[1:] for path in outputs}))


def _whole_and_parts(
    table: DataFrame, layout: layouts.Layout, whole: list[str], parts: list[str]
) -> Files:
    """Render the whole table in all its forms, and each experiment's rows in TeX."""
    files = by_suffix(whole, table_forms(table, layout))
    for path in parts:
        files[path] = table_in_tex(table[table["experiment"] == Path(path).stem], layout)
    return files
