"""The layout of the table of the evaluations that traced runs take to reach each fitness."""

import numpy as np
from pandas import DataFrame, concat

from noisy_ea.render.numbers import COUNT, EVALUATIONS, RATE
from noisy_ea.render.tables.layouts import POINT, Column, Layout

PERCENTS = (50, 75, 90, 95, 99, 100)


def _round_targets(table: DataFrame) -> DataFrame:
    """Keep the rows of each setting's round targets."""
    # A setting's rows ascend to its optimum, so the next setting begins after that row.
    setting = (table["levels_to_go"] == 0).shift(fill_value=False).cumsum()
    return concat(_of_one_setting(rows) for _, rows in table.groupby(setting))


def _of_one_setting(rows: DataFrame) -> DataFrame:
    """Keep the first row that reaches each of PERCENTS, and the last one before the optimum."""
    targets = rows["target"].to_numpy()
    worst_start, optimum = targets[0], targets[-1]
    # A share of an optimum that is not positive means nothing, so count from the worst start.
    zero = 0 if optimum > 0 else worst_start
    goals = np.minimum(zero + (optimum - zero) * np.array(PERCENTS) / 100, optimum)
    goals = np.append(goals, targets[rows["levels_to_go"] <= 1])
    chosen = rows.iloc[np.searchsorted(targets, goals)]
    # The table begins at the worst start. Every run meets a lower goal at once, as it does that.
    chosen = chosen.assign(target=np.where(goals < worst_start, goals, chosen["target"]))
    return chosen.drop_duplicates("target").sort_values("target")


FIXED_TARGET = Layout(
    "Progress over time",
    "The evaluations until a parent's true fitness first reaches a target. The targets shown are "
    "the first values at 50, 75, 90, 95, 99 and 100% of the optimum, and the last value below it. "
    "The CSV file has them all.",
    f"{POINT} target",
    "runs reached mean lower_quartile median upper_quartile",
    {
        "target": Column("target", RATE, "the fitness to reach"),
        "reached": Column("reached", COUNT, "the runs that reached it"),
        "lower_quartile": Column("lower quartile", EVALUATIONS, "a quarter reach it within this"),
        "median": Column("median", EVALUATIONS, "half the runs reach it within this"),
        "upper_quartile": Column("upper quartile", EVALUATIONS, "three quarters do within this"),
    },
    _round_targets,
)
