"""Draw Figure 2's algorithms beyond the paper's sizes, beside one that has enough offspring."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from noisy_ea.analysis.statistics import n_ln_n
from noisy_ea.model.frames import Tables
from noisy_ea.paper.figures.comparison_figure import COLOURS
from noisy_ea.render.figures.axes import LABELS, NORMALISED, doublings

SIZE = 5.8, 2.7
LAST_EXPONENT = 24
LOWEST, HIGHEST = 1, 1e7
# A line to an infinite runtime would not be drawn at all, so it ends far above the axes instead.
FAR_ABOVE = 1e100
GREEN = "#009e73"


def draw(figure: Figure, tables: Tables) -> None:
    """Draw exact runtimes as lines, and our simulated means as marks."""
    axes = figure.subplots()
    table = tables["figure2_beyond"]
    table = table[table["n"] <= 2**LAST_EXPONENT]
    points = tables["comparison"].query("experiment == 'figure2'")
    axes.set(yscale="log", xlim=(5.5, LAST_EXPONENT + 0.5), ylim=(LOWEST, HIGHEST))

    papers_sizes = doublings(points["n"])
    axes.axvspan(5.5, papers_sizes.max() + 0.3, color="0.93", zorder=0)
    axes.text(papers_sizes.mean(), HIGHEST / 8, "the paper's sizes", ha="center")

    def draw_exact(column: str, colour: str, label: str, style: str = "-") -> None:
        runtimes = table[column].clip(upper=FAR_ABOVE)
        axes.plot(doublings(table["n"]), runtimes, color=colour, ls=style, label=label)

    few = r"\lambda = \lfloor \ln\,n \rfloor"
    enough = rf"\lambda = \lceil {table['lemma12_constant'].iloc[0]:.2f}\,\ln\,n \rceil"
    draw_exact(
        "one_plus_one_normalised", COLOURS["one_plus_one"], "$(1+1)$ EA, as in the experiment"
    )
    draw_exact("normalised", COLOURS["plus"], rf"$(1+\lambda)$ EA, ${few}$, as in the experiment")
    draw_exact(
        "enough_normalised", GREEN, rf"$(1+\lambda)$ EA, ${enough}$, as in the theorem", "--"
    )
    for algorithm in ("plus", "one_plus_one"):
        ours = points[points["algorithm"] == algorithm]
        means = ours["simulated_mean"] / n_ln_n(ours["n"])
        axes.plot(doublings(ours["n"]), means, ls="", color=COLOURS[algorithm], marker="o", ms=3.5)

    ticks = range(6, LAST_EXPONENT + 1, 2)
    axes.set_xticks(ticks, [f"$2^{{{k}}}$" for k in ticks])
    axes.set_yticks([], minor=True)
    axes.set(xlabel=LABELS["n"], ylabel=NORMALISED)
    axes.set_title("OneMax under weak noise: each bit is misread with probability $0.01/n$")
    marks = Line2D([], [], ls="", marker="o", ms=3.5, color="0.3")
    marks.set_label("our simulation; the lines are exact")
    figure.legend(
        handles=[*axes.get_legend_handles_labels()[0], marks], loc="outside lower center", ncols=2
    )
