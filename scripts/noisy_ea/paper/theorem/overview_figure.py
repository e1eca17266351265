"""Draw the main theorem: the runtime stays level with enough offspring, and explodes without."""

from matplotlib.figure import Figure

from noisy_ea.model.frames import Tables
from noisy_ea.paper.theorem.overview import DRAWN_EXPONENTS
from noisy_ea.render.figures.axes import COLOURS, LABELS, NORMALISED, doublings

SIZE = 5.8, 2.3
HIGHEST = 30


def draw(figure: Figure, tables: Tables) -> None:
    """Draw exact means of comma selection as marks, and our formula as a curve."""
    axes, table = figure.subplots(), tables["theorem3"]
    table = table[(table["selection"] == "comma") & (table["n"] <= 2 ** DRAWN_EXPONENTS[-1])]
    enough, few = (table[table["part"] == part] for part in ("n", "outside"))
    axes.plot(
        doublings(enough["n"]),
        enough["exact"],
        "o",
        ms=3.5,
        color=COLOURS[0],
        label=r"enough offspring, $\lambda = \lfloor 14\,\ln\,n \rfloor$: exact mean",
    )
    axes.plot(
        doublings(enough["n"]),
        enough["formula"],
        color=COLOURS[0],
        label="enough offspring: our formula",
    )
    axes.plot(
        doublings(few["n"]),
        few["exact"],
        "s:",
        ms=3,
        color=COLOURS[1],
        label=r"too few offspring, $\lambda = \lfloor 5\,\ln\,n \rfloor$: exact mean",
    )
    axes.set_xticks(DRAWN_EXPONENTS, [f"$2^{{{k}}}$" for k in DRAWN_EXPONENTS])
    axes.set(xlabel=f"{LABELS['n']} (bits)", ylabel=NORMALISED, ylim=(0, HIGHEST))
    axes.set_title(r"The $(1,\lambda)$ EA on OneMax: each bit is misread with probability $1/n$")
    axes.legend(loc="upper left", frameon=True, framealpha=1)
