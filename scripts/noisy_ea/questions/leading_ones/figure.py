"""The figure on LeadingOnes: the runtime as n grows, and at larger n as λ grows."""

from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.questions.leading_ones.study import DIVISORS, LINEAR
from noisy_ea.questions.marks import OURS, explain_medians, plot_medians
from noisy_ea.render.figures.axes import look, scale_for
from noisy_ea.render.labels import ALGORITHMS

SIZE = 9, 6.4


def draw(figure: Figure, tables: Tables) -> None:
    panels = figure.subplot_mosaic("aabbcc;dddeee")
    small = tables["leading_ones"]
    for key, (q, table) in zip("abc", small.groupby("q"), strict=True):
        axes, scale = panels[key], scale_for("n", small["n"])
        for index, (name, rows) in enumerate(table.groupby("algorithm", sort=False)):
            x = rows["n"] * 1.05 ** (index - 1)
            plot_medians(axes, x, rows, label=ALGORITHMS[name], **look(index))
        axes.set(title=f"$q = {q:g}$", ylim=(100, 2 * small["budget"].max()))
        scale.apply(axes)
    panels["a"].set_ylabel("Runtime (evaluations)")
    panels["a"].legend(loc="lower right")

    times, shares = panels["d"], panels["e"]
    sweep = tables["leading_ones_lambda"]
    for index, (n, rows) in enumerate(sweep[sweep["algorithm"] == LINEAR].groupby("n")):
        x, style = rows["lambda"] / n * 1.025 ** (index - 1.5), look(index + 3)
        plot_medians(times, x, rows, n**2, label=f"$n = {n}$", **style)
        shares.plot(x, rows["success"], **style)
    for axes in (times, shares):
        axes.set(xscale="log", xlabel=r"Offspring $\lambda$")
        axes.set_xticks([1 / divisor for divisor in DIVISORS], [f"$n/{d}$" for d in DIVISORS])
        axes.set_xticks([], minor=True)
    times.set_ylabel(r"Runtime $/\,n^2$")
    times.yaxis.set_major_formatter("{x:g}")
    times.set_yticks([2, 5, 10, 20])
    times.set_yticks([], minor=True)
    shares.set(ylim=(-0.05, 1.05), ylabel="Share of runs that finish")
    shares.legend(*times.get_legend_handles_labels(), loc="lower right")
    explain_medians(figure)
    figure.suptitle(f"LeadingOnes under bit-wise noise: {OURS}")
