"""Draw the four groups of bit positions that the proof of Lemma 6 distinguishes."""

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from noisy_ea.model.frames import Tables

SIZE = 5.5, 1.6


def draw(figure: Figure, _tables: Tables) -> None:
    """Draw the parent above the noisy offspring, with a block for each pair of bit values."""
    groups = {"A": (1, 1), "B": (1, 0), "C": (0, 1), "D": (0, 0)}
    axes = figure.subplots()
    axes.set(xlim=(-1.3, 4.05), ylim=(-0.1, 2.5))
    axes.set_axis_off()
    for y, string in ((1, "parent $x$"), (0, "noisy offspring $z$")):
        axes.text(-0.1, y + 0.3, string, ha="right", va="center")
    for x, (group, bits) in enumerate(groups.items()):
        for y, bit in zip((1, 0), bits, strict=True):
            axes.add_patch(Rectangle((x, y), 1, 0.6, fc="0.88" if bit else "white", ec="black"))
            axes.text(x + 0.5, y + 0.3, rf"${bit}{bit}\ldots{bit}$", ha="center", va="center")
        axes.plot([x + 0.05, x + 0.05, x + 0.95, x + 0.95], [1.7, 1.85, 1.85, 1.7], "k", lw=0.8)
        axes.text(x + 0.5, 2, f"${group}$", ha="center", va="bottom")
    axes.vlines([1, 2, 3], 0.6, 1, color="black", ls="--", lw=0.8)
