"""Does the paper need to evaluate the parent again in each iteration? All values here are exact."""

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.paper.symbols import LEMMA_12_LAMBDA
from noisy_ea.pipeline.topic import Given
from noisy_ea.questions.question import Facts
from noisy_ea.render.numbers import RATIO, TEXT
from noisy_ea.render.tables.layouts import Column, Layout

ONE, MANY = "(1+1) EA", "(1+λ) EA"
SERIES = {
    "reevaluation": {
        "exact_only": True,
        "sizes": "2^6..2^14",
        "q": [0.1, 1, 2],
        "selection": "plus",
        "reevaluate": [False, True],
        "algorithms": {ONE: {"lambda": 1}, MANY: {"lambda": LEMMA_12_LAMBDA}},
    }
}


def tabulate(given: Given) -> DataFrame:
    """Make a row for each setting, with the slope of its mean/n against ln n."""
    table = given.rows("reevaluation")
    table = table[["algorithm", "reevaluate", "q", "n", "lambda", "exact_mean", "exact_sd"]]
    curves = table.assign(per_bit=table["exact_mean"] / table["n"], log_n=np.log(table["n"]))
    rises = curves.groupby(["algorithm", "reevaluate", "q"])[["per_bit", "log_n"]].diff()
    return table.assign(
        normalised=table["exact_mean"] / n_ln_n(table["n"]),
        slope=(rises["per_bit"] / rises["log_n"]).mask(table["reevaluate"]),
    )


def _curve(table: DataFrame, algorithm: str, reevaluate: bool, q: float) -> DataFrame:
    """Return the rows of one curve, indexed by n."""
    indexed = table.set_index(["algorithm", "reevaluate", "q", "n"]).sort_index()
    return indexed.loc[algorithm, reevaluate, q]


def conditions(table: DataFrame) -> dict[str, bool]:
    """Check what the written answer says about this table."""
    strengths = table["q"].unique()
    rises = [_curve(table, ONE, False, q)["slope"].diff().dropna() for q in strengths]
    largest = table[table["n"] == table["n"].max()].set_index(["algorithm", "reevaluate", "q"])
    mean = largest["exact_mean"]
    return {
        "without re-evaluation, the slope of the (1+1) EA levels off": all(
            rise.abs().is_monotonic_decreasing for rise in rises
        ),
        "with it, the (1+1) EA is far slower": all(
            mean[ONE, True, q] > 1000 * mean[ONE, False, q] for q in strengths
        ),
        "under strong noise, many offspring are faster with it than without": all(
            mean[MANY, True, q] < mean[MANY, False, q] for q in strengths if q >= 1
        ),
    }


def facts(table: DataFrame) -> Facts:
    """Return the numbers that the written answer quotes from this table."""
    largest = table["n"].max()
    rows = [
        {
            "q": q,
            "slopes": _curve(table, ONE, False, q)["slope"].tail(2).tolist(),
            "one": _curve(table, ONE, False, q)["normalised"][largest],
            "many": _curve(table, MANY, False, q)["normalised"][largest],
            "many_again": _curve(table, MANY, True, q)["normalised"][largest],
        }
        for q in table["q"].unique()
    ]
    return {"largest": largest, "rows": rows}


LAYOUT = Layout(
    "With and without evaluating the parent again",
    "Exact runtimes on OneMax under bit-wise noise, at χ = 1. The (1+λ) EA has the ⌈C ln n⌉ "
    "offspring that the paper's theorem asks for.",
    "algorithm reevaluate q n",
    "lambda exact_mean exact_sd normalised slope",
    {
        "algorithm": Column("algorithm", TEXT, "plus selection with one offspring, or with λ"),
        "slope": Column(
            "slope",
            RATIO,
            "of T/n against ln n, from n/2 to n. It tends to a constant if T grows like n ln n",
        ),
    },
)
