"""The paper's remarks on its figures: plus against comma, and against the (1+1) EA."""

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import standard_error, upper_tail
from noisy_ea.analysis.summary import part


def contrast(comparison: DataFrame, experiment: str, first: str, second: str) -> DataFrame:
    """The ratio of two algorithms' runtimes, at each published size where both were simulated."""
    points = comparison[comparison["experiment"] == experiment].dropna(subset="simulated_mean")
    error = standard_error(points["simulated_sd"], points["simulated_runs"])
    points = points.assign(variance=(error / points["simulated_mean"]) ** 2)
    pairs = points[points["algorithm"] == first].merge(
        points[points["algorithm"] == second], on="n"
    )
    table = pairs[["n"]].assign(
        **{
            f"{source}_ratio": pairs[f"{source}_mean_x"] / pairs[f"{source}_mean_y"]
            for source in ("published", "simulated", "exact")
        },
        log_error=np.sqrt(pairs["variance_x"] + pairs["variance_y"]),
    )
    return table.assign(p_slower=upper_tail(np.log(table["simulated_ratio"]) / table["log_error"]))


def local_exponents(theory: DataFrame) -> DataFrame:
    """The k for which the (1+1) EA's exact runtime grows like n^k from one size to the next."""
    points = part(theory, "controls").query("algorithm == 'one_plus_one' and stop == 'accepted'")
    exponent = np.log(points["exact_mean"]).diff() / np.log(points["n"]).diff()
    return points[["n", "q", "exact_mean"]].assign(exponent=exponent)
