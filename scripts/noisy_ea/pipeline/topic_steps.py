"""Make the tables and the picture of any topic, as pipeline/topic.py defines one.

The workflow calls these functions in a worker, and writes the files that they return.
"""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from pandas import DataFrame

from noisy_ea.analysis import summary
from noisy_ea.model.frames import for_drawing, read_csv, read_tables
from noisy_ea.model.setting import Setting
from noisy_ea.pipeline import collect
from noisy_ea.pipeline.runs import StoredRuns
from noisy_ea.pipeline.series import Inherited, series_of
from noisy_ea.pipeline.solved import open_solved
from noisy_ea.pipeline.topic import Given, Picture, Scope, Topic
from noisy_ea.render.forms import PICTURE_FORMS
from noisy_ea.render.tables.forms import table_forms
from noisy_ea.study.model import Point, Study
from noisy_ea.support.files import Files, by_suffix


def settings_to_solve(topic: Topic, inherited: Inherited) -> list[Setting]:
    """Return the settings whose exact runtimes the topic needs, the smallest first."""
    series = series_of([topic], inherited)
    points = series.points if series else []
    others = topic.also_solves(Scope(inherited.seed, inherited.max_size, points))
    settings = {*(point.setting for point in points), *others}
    return sorted(
        (s for s in settings if s.has_exact_mean), key=lambda setting: (setting.n, setting)
    )


def tabulate(
    topic: Topic,
    inherited: Inherited,
    studied: Sequence[Point],
    inputs: list[str],
    solved: str,
    outputs: list[str],
) -> Files:
    """Make the topic's tables, in each form that `outputs` names.

    `studied` has the points of the user's study, and `solved` is the file of stored exact values.
    If the topic simulates, `inputs` includes the runs.csv that holds its runs.
    """
    series, values = series_of([topic], inherited), open_solved(solved)
    experiments = series.experiments if series else {}
    tables = {name: _built_in(table) for name, table in read_tables(inputs).items()}
    runs = _runs_of(list(experiments), tables.pop("runs", None))
    exact = collect.collect_exact(series.points if series else [], values)
    made = topic.tabulate(
        Given(
            seed=inherited.seed,
            studied=[point for point in studied if not point.setting.code],
            series={name: experiment.curves for name, experiment in experiments.items()},
            largest=inherited.max_size,
            solve=values.runtime,
            runtimes=summary.runtimes(exact, summary.summarise(runs)),
            runs=runs,
            tables=tables,
        )
    )
    forms = {name: table_forms(made[name], layout) for name, layout in topic.tables.items()}
    for name, page in topic.pages.items():
        forms[name]["md"] = page(tables | made)
    return {path: forms[Path(path).stem][Path(path).suffix[1:]] for path in outputs}


def _built_in(table: DataFrame) -> DataFrame:
    """Leave out the rows of users' functions, about which no claim says anything."""
    if "code" not in table:
        return table
    return table[table["code"].isna()].drop(columns="code")


def _runs_of(experiments: list[str], runs: DataFrame | None) -> DataFrame:
    if runs is None:
        return collect.collect_runs([], StoredRuns([], seed=0))
    return runs[runs["experiment"].isin(experiments)]


def tabulate_series(series: Study, runs: str, solved: str, output: str) -> Files:
    """Set simulated beside exact runtimes, for every setting of the topics that has runs."""
    simulated = [point for point in series.points if point.runs]
    exact = collect.collect_exact(simulated, open_solved(solved))
    table = summary.runtimes(exact, summary.summarise(read_csv(runs)))
    return by_suffix([output], table_forms(table, None))


def draw(picture: Picture, inputs: list[str], outputs: list[str]) -> Files:
    """Draw a topic's picture from the tables in `inputs`, in each form that `outputs` names."""
    from noisy_ea.render.figures.canvas import encode, styled_figure

    drawing = import_module(f"noisy_ea.{picture.module}")
    tables = {name: for_drawing(table) for name, table in read_tables(inputs).items()}
    with styled_figure(*drawing.SIZE) as figure:
        drawing.draw(figure, tables)
        return by_suffix(outputs, encode(figure, PICTURE_FORMS))
