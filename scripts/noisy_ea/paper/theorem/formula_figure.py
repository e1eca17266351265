"""Draw the test of Theorem 3: the errors of our formula beside those of the wrong models."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from noisy_ea.exact.runtime import CHAIN
from noisy_ea.model.frames import Tables
from noisy_ea.paper.theorem.formula import TOLERANCE
from noisy_ea.render.figures.axes import COLOURS

SIZE = 5.8, 2.05
# Errors beyond these limits are drawn at the limits. The lower one is the solver's own accuracy.
LEAST, MOST = 1e-6, 10
TICKS = {LEAST: r"$\leq$0.0001%", 1e-4: "0.01%", TOLERANCE: "1%", 1: "100%", MOST: r"$\geq$1000%"}
WRONG = {
    "ratio_exp_chi": r"control: $e^\chi$ in place of $e^r$",
    "ratio_no_factor": r"control: no factor $r/\chi$",
    "ratio_no_b": r"control: no term $b(\lambda)$",
}
GOLDEN_RATIO = 0.618
MARKS: dict[str, Any] = {"ls": "", "marker": "o", "ms": 3, "mew": 0, "alpha": 0.6}


def draw(figure: Figure, tables: Tables) -> None:
    """Draw a row for each model, with a dot for its error at each setting."""
    axes, table = figure.subplots(), tables["theorem3_formula"]
    inside = table["inside"].astype(bool)
    by_chain = table["method"] == CHAIN
    right = {
        "formula, chain solved in full": table["ratio"][inside & by_chain],
        "formula, chain partly integrated": table["ratio"][inside & ~by_chain],
    }
    wrong = {label: table[column][inside] for column, label in WRONG.items()}
    wrong[r"control: formula at too small a $\lambda$"] = table["ratio"][~inside]

    rows = right | wrong
    for place, (label, ratios) in enumerate(rows.items()):
        errors = np.abs(ratios.to_numpy(float) - 1).clip(LEAST, MOST)
        # Steps of the golden ratio spread the dots evenly over the row, so that few are hidden.
        heights = place + (np.arange(len(errors)) * GOLDEN_RATIO % 1 - 0.5) * 0.6
        axes.plot(errors, heights, color=COLOURS[0] if label in right else COLOURS[1], **MARKS)
    if table.empty:
        axes.text(0.3, 0.5, "needs a larger $n$", ha="center", transform=axes.transAxes)
    axes.axvline(TOLERANCE, color="black", lw=1)
    axes.text(1.15 * TOLERANCE, 0.1, "tolerance", va="center")
    axes.set(xscale="log", xlim=(LEAST / 2, 2 * MOST), ylim=(len(rows) - 0.5, -0.5))
    axes.set_xticks(list(TICKS), list(TICKS.values()))
    axes.set_xticks([], minor=True)
    axes.set_yticks(range(len(rows)), list(rows))
    axes.set_xlabel("Relative error against the exact mean")
    axes.set_title("OneMax under bit-wise noise, with $q$ from 0 to 2")
    axes.grid(axis="y", visible=False)
