"""The fixed-target view of traced runs: the evaluations until each fitness is first reached."""

from collections.abc import Sequence

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import QUARTILES, in_order
from noisy_ea.simulation.results import Record
from noisy_ea.study.model import Point


def fixed_target(point: Point, records: Sequence[Record]) -> DataFrame:
    """Tabulate the evaluations to reach each fitness, from the worst start up to the optimum.

    A mean or a quartile is left empty if it depends on runs that never reached the target.
    """
    levels = point.setting.levels()
    ranks = np.arange(min(record.trace[0][1] for record in records), len(levels))
    spent = np.empty((len(records), len(ranks)))
    reached = np.empty(spent.shape, bool)
    for i, record in enumerate(records):
        evaluations, best = np.array(record.trace).T
        first = np.searchsorted(best, ranks)
        reached[i] = first < len(best)
        # If a run never reached a target, its whole length is a lower bound on that time.
        spent[i] = np.append(evaluations, record.run.evaluations)[first]
    targets = np.array(levels[ranks[0] :], float)
    table = DataFrame(point.columns() | {"target": targets, "runs": len(records)})
    table["reached"] = reached.sum(axis=0)
    table["mean"] = np.where(reached.all(axis=0), spent.mean(axis=0), np.nan)
    # A quartile is known if it does not depend on how long the other runs would have taken.
    longer = np.where(reached, spent, 2 * spent.max() + 1)
    for name, share in QUARTILES.items():
        quartile = np.quantile(spent, share, axis=0)
        table[name] = np.where(quartile == np.quantile(longer, share, axis=0), quartile, np.nan)
    return in_order(table.assign(levels_to_go=ranks[-1] - ranks))
