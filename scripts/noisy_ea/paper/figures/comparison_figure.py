"""How far the published and the simulated means lie from the exact ones, at the paper's points."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.render.figures.axes import COLOURS
from noisy_ea.render.labels import ALGORITHMS

SIZE = 5.8, 1.6
SOURCES: dict[str, dict[str, Any]] = {
    "published": {"label": "the paper's mean", "color": "black", "mfc": "white"},
    "simulated": {"label": "our mean", "color": COLOURS[0]},
}


def draw(figure: Figure, tables: Tables) -> None:
    """A panel for each algorithm of each figure."""
    series = tables["comparison"].groupby(["experiment", "algorithm"], sort=False)
    panels = figure.subplots(1, len(series), sharey=True, width_ratios=series.size() + 1)
    for axes, ((experiment, algorithm), points) in zip(panels, series, strict=True):
        exponents = [int(n).bit_length() - 1 for n in points["n"]]
        axes.axhspan(-2, 2, color="0.9", zorder=0, label="two standard errors")
        axes.axhline(0, color="0.3", lw=0.7, label="exact mean")
        for source, style in SOURCES.items():
            if (scores := points[f"z_{source}_exact"]).notna().any():
                axes.plot(exponents, scores, ls="", marker="o", ms=4, **style)
        axes.set_xticks(exponents[::2], [f"$2^{{{k}}}$" for k in exponents[::2]])
        axes.set(xlim=(exponents[0] - 1, exponents[-1] + 1), xlabel="Bits $n$")
        axes.set_title(f"Fig. {experiment[-1]}: {ALGORITHMS[algorithm]}")
        axes.grid(False)
    reach = max(3.5, *map(abs, panels[0].get_ylim()))
    panels[0].set(ylim=(-reach, reach), ylabel="Standard errors\nfrom exact")
    entries: dict[str, Artist] = {}
    for axes in panels:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    figure.legend(handles=[*entries.values()][::-1], loc="outside upper center", ncols=4)
