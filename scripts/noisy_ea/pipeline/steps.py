"""What the workers do for the rules. Each step reads files and returns those to be written."""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

from pandas import DataFrame, concat

from noisy_ea.analysis import summary
from noisy_ea.analysis.fixed_target import fixed_target
from noisy_ea.analysis.verdicts import simulation_agrees, verdict_table
from noisy_ea.files import Files, fingerprint
from noisy_ea.frames import as_csv, for_drawing, read_csv, read_tables
from noisy_ea.pipeline import collect
from noisy_ea.pipeline.plan import PICTURE_FORMS, PLANS, Plan
from noisy_ea.pipeline.runs import records_of
from noisy_ea.pipeline.solved import solved
from noisy_ea.render import layouts
from noisy_ea.render.canvas import encode, styled_figure
from noisy_ea.render.ioh import ioh_files
from noisy_ea.render.record import rendering_record
from noisy_ea.render.report import fill
from noisy_ea.render.runtime_figure import experiment_figure
from noisy_ea.render.tables import table_forms, table_in_tex
from noisy_ea.render.target_figure import target_figure
from noisy_ea.setting import Setting
from noisy_ea.study.model import Point, Study
from noisy_ea.topic import Given, Scope

_plans: dict[str, Plan] = {}


def perform(study: Study, name: str, step: str, *arguments: str) -> Any:
    plan = _plans.setdefault(fingerprint(name, study.config), PLANS[name](study))
    return globals()[step](plan, *arguments)


def _named(stem: str, forms: dict) -> Files:
    return {f"{stem}.{suffix}": content for suffix, content in forms.items()}


def _stem(path: str) -> str:
    return path.rpartition(".")[0]


def _with_parts(stem: str, table: DataFrame, layout: layouts.Layout) -> Files:
    """The whole table in all forms, and each experiment's rows in TeX."""
    parts = table.groupby("experiment", sort=False)
    in_tex = {f"{stem}/{name}.tex": table_in_tex(rows, layout) for name, rows in parts}
    return _named(stem, table_forms(table, layout)) | in_tex


# Any study.


def collect_runs(plan: Plan, output: str) -> Files:
    return {output: as_csv(collect.collect_runs(plan.simulated.points, plan.study.seed))}


def collect_exact(plan: Plan, output: str) -> Files:
    return _named(_stem(output), table_forms(collect.collect_exact(plan.study.points), None))


def summarise(plan: Plan, runs: str, output: str) -> Files:
    return {output: as_csv(summary.summarise(read_csv(runs)))}


def tabulate_runtimes(plan: Plan, exact: str, summarised: str, output: str) -> Files:
    table = summary.runtimes(read_csv(exact), read_csv(summarised))
    return _with_parts(_stem(output), table, layouts.RUNTIMES)


def draw_experiment(plan: Plan, name: str, runtimes: str) -> Files:
    experiment = plan.study.experiments[name]
    # Figures with the paper's points stay as they are printed; `comparison` has the exact values.
    printed = plan.topics and name in import_module("noisy_ea.paper.published").titles(plan.study)
    table = for_drawing(read_csv(runtimes))
    drawn = experiment_figure(experiment, table, not printed)
    return _named(f"figures/{name}", drawn)


def judge(plan: Plan, output: str) -> Files:
    tables = read_tables(path for path in plan.all_tables if path.startswith(plan.tables))
    verdicts = [verdict for topic in plan.topics.values() for verdict in topic.conclude(tables)]
    return {output: as_csv(verdict_table([*verdicts, simulation_agrees(tables["runtimes"])]))}


# Traces.


def tabulate_targets(plan: Plan, output: str) -> Files:
    points = [point for experiment in plan.study.traced for point in experiment.points]
    table = concat(fixed_target(point, records_of(point, plan.study.seed)) for point in points)
    return _with_parts(_stem(output), table.reset_index(drop=True), layouts.FIXED_TARGET)


def draw_targets(plan: Plan, name: str, targets: str) -> Files:
    drawn = target_figure(plan.study.experiments[name], read_csv(targets))
    return _named(f"figures/fixed_target/{name}", drawn)


def export_traces(plan: Plan) -> Files:
    return ioh_files(plan.study.traced, lambda point: records_of(point, plan.study.seed))


# Claims and questions.


def _points(plan: Plan, topic: str) -> list[Point]:
    return [point for point in plan.series.points if point.experiment in plan.topics[topic].series]


def settings_to_solve(plan: Plan, topic: str) -> list[Setting]:
    points = _points(plan, topic)
    scope = Scope(plan.study.seed, plan.largest, points)
    return [*(point.setting for point in points), *plan.topics[topic].also_solves(scope)]


def tabulate(plan: Plan, name: str) -> Files:
    topic, points = plan.topics[name], _points(plan, name)
    runs = collect.collect_runs(points, plan.study.seed)
    given = Given(
        study=plan.study,
        series={k: e.curves for k, e in plan.series.experiments.items() if k in topic.series},
        largest=plan.largest,
        solve=solved,
        runtimes=summary.runtimes(collect.collect_exact(points), summary.summarise(runs)),
        runs=runs,
        tables=read_tables(plan.csv(*topic.needs)),
    )
    tables = topic.tabulate(given)
    files: Files = {}
    for table, layout in topic.tables.items():
        files |= _named(table, table_forms(tables[table], layout))
    return {plan.bundle(name): json.dumps(files)}


def tabulate_series(plan: Plan, runs: str, output: str) -> Files:
    exact = collect.collect_exact([point for point in plan.series.points if point.runs])
    table = summary.runtimes(exact, summary.summarise(read_csv(runs)))
    return _named(_stem(output), table_forms(table, None))


def draw_picture(plan: Plan, name: str) -> Files:
    module, topic = import_module(plan.picture(name).module), plan.topic_with("figure", name)
    tables = read_tables(plan.csv(*topic.tables, *topic.needs))
    with styled_figure(*module.SIZE) as figure:
        module.draw(figure, {key: for_drawing(table) for key, table in tables.items()})
        return _named(f"{plan.figures}/{name}", encode(figure, PICTURE_FORMS))


# Pages.


def record_rendering(plan: Plan) -> Files:
    return {plan.record: rendering_record(plan.figures, plan.all_figures)}


def write_article(plan: Plan, output: str) -> Files:
    def figure(name: str) -> bytes:
        return Path(f"figures/{name}.pdf").read_bytes()

    typeset = import_module("noisy_ea.paper.article").typeset
    return {output: typeset(plan.study, read_tables(plan.all_tables), figure)}


def write_report(plan: Plan) -> Files:
    tables, values = read_tables(plan.all_tables), {}
    template = "paper" if plan.name == "study" and plan.topics else plan.name
    if template == "paper":
        values = import_module("noisy_ea.paper.story").story(tables)
        values["titles"] = import_module("noisy_ea.paper.published").titles(plan.study)
    page = fill(
        f"{template}.md.jinja", study=plan.study, topics=plan.topics, tables=tables, **values
    )
    return {plan.report: page}
