"""Draw an experiment's figure again from a folder's tables, for `Results.draw`."""

from collections.abc import Callable

from matplotlib.figure import Figure
from pandas import DataFrame

from noisy_ea.analysis.summary import rows_by_point
from noisy_ea.model.frames import with_all_keys
from noisy_ea.render.figures.distribution import distribution_chart
from noisy_ea.render.figures.fitness import fitness_chart
from noisy_ea.render.figures.panels import as_figure
from noisy_ea.render.figures.runtime import experiment_chart
from noisy_ea.study.model import Experiment, Study
from noisy_ea.support.errors import InputError


def draw_experiment(study: Study, name: str, table: Callable[[str], DataFrame]) -> Figure:
    """Return the named experiment's figure. `table` reads one of the folder's tables by name."""
    if name not in study.experiments:
        raise InputError(
            f"there is no experiment {name}. There are: {', '.join(study.experiments)}"
        )
    experiment = study.experiments[name]
    if experiment.y == "ecdf":
        shares = _complete(experiment, f"ecdf/{name}", table)
        return as_figure(distribution_chart(experiment, shares, true_places=True))
    if experiment.y == "fitness":
        fitness = _complete(experiment, f"fitness/{name}", table)
        return as_figure(fitness_chart(experiment, fitness, true_places=True))
    runtimes = _complete(experiment, "runtimes", table)
    if "median" not in runtimes:  # Format 1 has none.
        runtimes["median"] = float("nan")
    as_published = _is_the_papers(study, experiment)
    return as_figure(experiment_chart(experiment, runtimes, as_published, true_places=True))


def _complete(experiment: Experiment, name: str, table: Callable[[str], DataFrame]) -> DataFrame:
    """Read a table, and raise InputError unless it has rows for each of the experiment's points."""
    whole = with_all_keys(table(name))
    if any(rows.empty for rows in rows_by_point(whole, experiment).values()):
        raise InputError(f"results/tables/{name}.csv lacks some rows of {experiment.name}")
    return whole


def _is_the_papers(study: Study, experiment: Experiment) -> bool:
    """Return whether the experiment has the settings of one of the paper's figures."""
    if not study.check_paper:
        return False
    from noisy_ea.paper.figures import published  # A user's own study does without the paper.

    return bool(published.title(experiment))
