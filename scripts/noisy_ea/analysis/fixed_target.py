"""The evaluations until the best parent first reaches a target, from traced runs."""

from collections.abc import Sequence

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import QUARTILES
from noisy_ea.simulation.results import Record
from noisy_ea.study.model import Point


def fixed_target(point: Point, records: Sequence[Record]) -> DataFrame:
    """A row for each fitness from the worst start on. A statistic is empty unless it is known."""
    targets = np.arange(min(record.trace[0][1] for record in records), point.setting.n + 1)
    spent = np.empty((len(records), len(targets)))
    reached = np.empty(spent.shape, bool)
    for i, record in enumerate(records):
        evaluations, fitness = np.array(record.trace).T
        first = np.searchsorted(fitness, targets)
        reached[i] = first < len(fitness)
        # A target that was not reached has had the whole run.
        spent[i] = np.append(evaluations, record.run.evaluations)[first]
    table = DataFrame(point.columns() | {"target": targets, "runs": len(records)})
    table["reached"] = reached.sum(axis=0)
    table["mean"] = np.where(reached.all(axis=0), spent.mean(axis=0), np.nan)
    # A quartile is known if it does not depend on how long the other runs would have taken.
    longer = np.where(reached, spent, 2 * spent.max() + 1)
    for name, share in QUARTILES.items():
        quartile = np.quantile(spent, share, axis=0)
        table[name] = np.where(quartile == np.quantile(longer, share, axis=0), quartile, np.nan)
    return table
