"""Draw the runtime of each remedy for noise, and the exact cost of evaluating the parent again."""

from matplotlib.figure import Figure, SubFigure
from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.questions.marks import OURS, explain_medians, plot_medians
from noisy_ea.questions.remedies.reevaluation import MANY, ONE
from noisy_ea.questions.remedies.study import PROBLEMS, best_known_mean
from noisy_ea.render.figures.axes import NORMALISED, look, scale_for

SIZE = 9, 9.2
LOWEST, HIGHEST = 1, 1e4
# A line to an infinite runtime would not be drawn at all, so it ends far above the axes instead.
FAR_ABOVE = 1e100


def draw(figure: Figure, tables: Tables) -> None:
    """Draw all remedies at one size above, and re-evaluation over all sizes below."""
    grid = figure.add_gridspec(2, 1, height_ratios=(2, 1), hspace=0.04)
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    _draw_remedies(above, tables["remedies"])
    _draw_reevaluation(below, tables["remedies_reevaluation"])


def _draw_remedies(figure: SubFigure, table: DataFrame) -> None:
    table = table.fillna({"dose": 1})
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    groups = table.sort_values(["problem", "q"], ascending=[False, True], kind="stable")
    for axes, ((problem, q), part) in zip(
        panels.flat, groups.groupby(["problem", "q"], sort=False), strict=True
    ):
        for index, (remedy, rows) in enumerate(part.groupby("remedy", sort=False)):
            x = rows["dose"] * 1.05 ** (index - 1 if len(rows) > 1 else 0)
            plot_medians(axes, x, rows, label=remedy, **look(index))
            means = best_known_mean(rows).clip(upper=rows["budget"])
            axes.plot(x, means, ls="", marker="x", color=look(index)["color"])
        axes.set_title(f"{PROBLEMS[problem]}, $n = {part['n'].max()}$, $q = {q:g}$")
        scale_for("lambda", table["dose"]).apply(axes)
        axes.set(xlabel=r"$\lambda$, $\mu$ or samples", ylabel="Runtime (evaluations)")
        axes.label_outer()
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside right center")
    explain_medians(figure)
    figure.suptitle(f"Remedies for bit-wise noise: {OURS}")


def _draw_reevaluation(figure: SubFigure, table: DataFrame) -> None:
    strengths = table.groupby("q")
    panels = figure.subplots(1, len(strengths), sharey=True)
    for axes, (q, part) in zip(panels, strengths, strict=True):
        axes.set(title=f"$q = {q:g}$", yscale="log", ylim=(LOWEST, HIGHEST))
        scale_for("n", part["n"]).apply(axes)
        for (algorithm, again), rows in part.groupby(["algorithm", "reevaluate"]):
            label = f"{algorithm}, {'evaluated again' if again else 'not evaluated again'}"
            style = look({MANY: 0, ONE: 3}[algorithm]) | {"ls": "--" if again else "-"}
            runtimes = rows["normalised"].clip(upper=FAR_ABOVE)
            axes.plot(rows["n"], runtimes, label=label, mfc="white" if again else None, **style)
    panels[0].set_ylabel(NORMALISED)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.suptitle("Exact means on OneMax, by whether the parent is evaluated again")
