"""Draw how the runtime explodes when λ falls below the threshold λ₀ of our Theorems A and B."""

import math

from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.render.figures.axes import NORMALISED, look

SIZE = 4.6, 2.05
SIZES = (2**10, 2**32, 2**250)
LOWEST, HIGHEST = 5, 1000


def draw(figure: Figure, tables: Tables) -> None:
    """Draw the exact runtime against λ/λ₀, with a curve for each of three sizes."""
    axes, table = figure.subplots(), tables["theorem3_threshold"]
    table = table[table["selection"] == "comma"]
    axes.set(yscale="log", xlim=(0.4, 1.6), ylim=(LOWEST, HIGHEST), ylabel=NORMALISED)
    for index, n in enumerate(SIZES):
        rows = table[table["n"] == n].sort_values("lambda")
        share = rows["lambda"] / (rows["threshold"] * math.log(n))
        label = f"$n = 2^{{{n.bit_length() - 1}}}$"
        axes.plot(share, rows["normalised"].clip(upper=1e300), label=label, ms=3.5, **look(index))
    if not table["n"].isin(SIZES).any():
        axes.text(0.75, 0.3, "needs a larger $n$", ha="center", transform=axes.transAxes)
    axes.axvline(1, color="black", lw=1)
    axes.text(1.015, HIGHEST / 2.2, "threshold")
    axes.set_yticks([10, 100, 1000], ["10", "100", "1000"])
    axes.set_yticks([], minor=True)
    axes.set_xlabel(r"Offspring $\lambda$, as a share of the threshold $\lambda_0$")
    axes.set_title(r"The $(1,\lambda)$ EA on OneMax under bit-wise noise, $q = 1$")
    axes.legend(loc="upper right")
