"""The steps of any study. Each reads the files that it is given, and returns those to be written.

Snakemake's process imports this module only to name its functions. So a step that draws imports
matplotlib itself, in the worker that runs it.
"""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from pandas import DataFrame, concat

from noisy_ea.analysis import ranks, summary
from noisy_ea.analysis.distribution import distribution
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
from noisy_ea.render.tables.comparison import COMPARISON, comparison_layout
from noisy_ea.render.tables.forms import table_forms, table_in_tex
from noisy_ea.render.tables.ioh import ioh_files
from noisy_ea.study.model import Experiment, Study
from noisy_ea.study.pairs import swept_keys
from noisy_ea.support.files import Files, by_suffix

if TYPE_CHECKING:
    from noisy_ea.render.figures.panels import Chart


def collect_runs(study: Study, run_files: list[str], output: str) -> Files:
    return {output: as_csv(collect.collect_runs(study.points, StoredRuns(run_files, study.seed)))}


def collect_exact(study: Study, solved: str, output: str) -> Files:
    table = collect.collect_exact(study.points, open_solved(solved))
    return by_suffix([output], table_forms(table, None))


def summarise(runs: str, output: str) -> Files:
    return {output: as_csv(summary.summarise(read_csv(runs)))}


def tabulate_runtimes(
    study: Study,
    exact: str,
    summarised: str,
    whole: list[str],
    parts: list[str],
    title_in_paper: Titles = no_title,
) -> Files:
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


def draw_experiment(
    experiment: Experiment, runtimes: str, outputs: list[str], title_in_paper: Titles = no_title
) -> Files:
    from noisy_ea.render.figures.runtime import experiment_chart

    table = for_drawing(read_csv(runtimes))
    return _drawn(experiment_chart(experiment, table, bool(title_in_paper(experiment))), outputs)


def tabulate_targets(
    study: Study, run_files: list[str], whole: list[str], parts: list[str]
) -> Files:
    stored = StoredRuns(run_files, study.seed)
    points = [point for experiment in study.traced for point in experiment.points]
    table = concat([fixed_target(point, stored.of(point)) for point in points], ignore_index=True)
    return _whole_and_parts(table, layouts.FIXED_TARGET, whole, parts)


def draw_targets(experiment: Experiment, targets: str, outputs: list[str]) -> Files:
    from noisy_ea.render.figures.targets import target_chart

    return _drawn(target_chart(experiment, read_csv(targets)), outputs)


def export_traces(study: Study, run_files: list[str], outputs: list[str]) -> Files:
    files = ioh_files(study.traced, StoredRuns(run_files, study.seed).of)
    return {path: files[path] for path in outputs}


def tabulate_distribution(
    experiment: Experiment, runs: str, exact: str, solved: str, output: str
) -> Files:
    table = distribution(experiment, read_csv(runs), read_csv(exact), open_solved(solved).success)
    return by_suffix([output], table_forms(table, None))


def draw_distribution(experiment: Experiment, shares: str, outputs: list[str]) -> Files:
    from noisy_ea.render.figures.distribution import distribution_chart

    return _drawn(distribution_chart(experiment, for_drawing(read_csv(shares))), outputs)


def compare_algorithms(experiment: Experiment, runs: str, outputs: list[str]) -> Files:
    table = ranks.compare_algorithms(experiment, read_csv(runs))
    algorithms = {curve.algorithm for curve in experiment.curves}
    swept = {key for algorithm in algorithms for key in swept_keys(experiment, algorithm)}
    return by_suffix(outputs, table_forms(table, comparison_layout(table, swept)))


def judge(topics: tuple[Topic, ...], evidence: list[str], output: str) -> Files:
    tables = read_tables(evidence)
    verdicts = [verdict for topic in topics if topic.conclude for verdict in topic.conclude(tables)]
    return {output: as_csv(verdict_table([*verdicts, simulation_agrees(tables["runtimes"])]))}


def index_tables(study: Study, topics: tuple[Topic, ...], output: str) -> Files:
    tables = {name: layout for topic in topics for name, layout in topic.tables.items()}
    tables["runtimes"] = layouts.RUNTIMES
    if study.traced:
        tables["fixed_target"] = layouts.FIXED_TARGET
    tables |= {f"compare/{experiment.name}": COMPARISON for experiment in study.compared}
    tables |= {f"ecdf/{one.name}": layouts.DISTRIBUTION for one in study.distributions}
    groups = {
        "Tables that carry a verdict": {
            k: layout for k, layout in tables.items() if layout.decides
        },
        "Further tables": {k: layout for k, layout in tables.items() if not layout.decides},
    }
    return {output: fill("tables.md.jinja", groups=groups)}


def record_rendering(figures: list[str], output: str) -> Files:
    return {output: rendering_record(Path(output).parent, figures)}


def write_report(study: Study, tables: list[str], output: str) -> Files:
    read = read_tables(tables)
    (check,) = read["claims"].itertuples()
    experiments = sections(study, read["runtimes"])
    return {output: fill("study.md.jinja", seed=study.seed, check=check, sections=experiments)}


def _drawn(chart: "Chart", outputs: list[str]) -> Files:
    from noisy_ea.render.figures.panels import in_forms

    return by_suffix(outputs, in_forms(chart, {Path(path).suffix[1:] for path in outputs}))


def _whole_and_parts(
    table: DataFrame, layout: layouts.Layout, whole: list[str], parts: list[str]
) -> Files:
    """The whole table in all its forms, and in TeX the rows of each experiment."""
    files = by_suffix(whole, table_forms(table, layout))
    for path in parts:
        files[path] = table_in_tex(table[table["experiment"] == Path(path).stem], layout)
    return files
