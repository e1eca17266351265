"""The figure of each remedy's runtime against its parameter, for two problems and two noises."""

from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.questions.marks import OURS, explain_medians, plot_medians
from noisy_ea.questions.remedies.study import PROBLEMS
from noisy_ea.render.figures.axes import look, scale_for

SIZE = 9, 6.4


def draw(figure: Figure, tables: Tables) -> None:
    table = tables["remedies"].fillna({"dose": 1})
    panels = figure.subplots(2, 2, sharex=True, sharey=True)
    groups = table.sort_values(["problem", "q"], ascending=[False, True], kind="stable")
    for axes, ((problem, q), part) in zip(
        panels.flat, groups.groupby(["problem", "q"], sort=False), strict=True
    ):
        for index, (remedy, rows) in enumerate(part.groupby("remedy", sort=False)):
            x = rows["dose"] * 1.05 ** (index - 1 if len(rows) > 1 else 0)
            plot_medians(axes, x, rows, label=remedy, **look(index))
            axes.plot(x, rows["least_mean"], ls="", marker="x", color=look(index)["color"])
        axes.set_title(f"{PROBLEMS[problem]}, $n = {part['n'].max()}$, $q = {q:g}$")
        scale_for("lambda", table["dose"]).apply(axes)
        axes.set(xlabel=r"$\lambda$, $\mu$ or samples", ylabel="Runtime (evaluations)")
        axes.label_outer()
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside right center")
    explain_medians(figure)
    figure.suptitle(f"Remedies for bit-wise noise: {OURS}")
