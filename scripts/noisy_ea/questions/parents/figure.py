"""The figure on parent populations: the runtime as λ/μ grows, and the best one for each μ."""

from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.questions.marks import OURS, explain_medians, plot_medians
from noisy_ea.render.figures.axes import look, scale_for

SIZE = 9, 6.4
NAMES = {"comma": r"$(\mu,\lambda)$ EA", "plus": r"$(\mu+\lambda)$ EA"}


def draw(figure: Figure, tables: Tables) -> None:
    sweep, best = tables["parents_ratio"], tables["parents_best"]
    sweep = sweep[sweep["n"] == sweep["n"].max()]
    looks = {q: look(index) for index, q in enumerate(sorted({*sweep["q"], *best["q"]}))}
    for selection, (top, bottom) in zip(NAMES, figure.subplots(2, 2, sharey="row").T, strict=True):
        for axes, table, x in ((top, sweep, "ratio"), (bottom, best, "mu")):
            shift = 1.006 if (x, selection) == ("ratio", "comma") else 1.03
            for index, (q, rows) in enumerate(table[table["selection"] == selection].groupby("q")):
                places = rows[x] * shift ** (index - 1)
                plot_medians(axes, places, rows, label=f"$q = {q:g}$", **looks[q])
            axes.set_title(f"{NAMES[selection]}, $n = {table['n'].max()}$")
        ticks = [2, 3, 4, 6, 8] if selection == "comma" else [1 / 32, 1 / 8, 1 / 2, 2, 8]
        top.set(xscale="log", xlabel=r"$\lambda/\mu$")
        top.set_xticks(ticks, [f"{tick:g}" if tick >= 1 else f"1/{1 / tick:g}" for tick in ticks])
        top.set_xticks([], minor=True)
        scale_for("mu", best["mu"]).apply(bottom)
        for axes in (top, bottom):
            if selection == "comma":
                axes.set_ylabel("Runtime (evaluations)")
            else:
                axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    explain_medians(figure)
    figure.suptitle(f"Parent populations on OneMax: {OURS}")
