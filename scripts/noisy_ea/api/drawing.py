"""Draw an experiment's figure again from a folder's tables, for `Results.draw`."""

from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure
from pandas import DataFrame

from noisy_ea.folder.recorded import load_recorded
from noisy_ea.model.frames import with_all_keys
from noisy_ea.render.figures.distribution import distribution_chart
from noisy_ea.render.figures.panels import as_figure
from noisy_ea.render.figures.runtime import experiment_chart
from noisy_ea.study.model import Experiment, Study
from noisy_ea.support.errors import InputError


def draw_experiment(folder: Path, name: str, table: Callable[[str], DataFrame]) -> Figure:
    """Return the named experiment's figure. `table` reads one of the folder's tables by name."""
    study = load_recorded(folder)
    if name not in study.experiments:
        raise InputError(
            f"there is no experiment {name}. There are: {', '.join(study.experiments)}"
        )
    experiment = study.experiments[name]
    if experiment.y == "ecdf":
        shares = with_all_keys(table(f"ecdf/{name}"))
        return as_figure(distribution_chart(experiment, shares, true_places=True))
    runtimes = with_all_keys(table("runtimes"))
    if "median" not in runtimes:  # Format 1 has none.
        runtimes["median"] = float("nan")
    as_published = _is_the_papers(study, experiment)
    return as_figure(experiment_chart(experiment, runtimes, as_published, true_places=True))


def _is_the_papers(study: Study, experiment: Experiment) -> bool:
    """Return whether the experiment has the settings of one of the paper's figures."""
    if not study.check_paper:
        return False
    from noisy_ea.paper.figures import published  # A user's own study does without the paper.

    return bool(published.title(experiment))
