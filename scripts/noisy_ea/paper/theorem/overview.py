"""Make results/tables/theorem3.md, the page and the picture that argue the main theorem's case."""

import math
from collections.abc import Iterator

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import settings_of
from noisy_ea.analysis.verdicts import WORDS, verdict_in_words
from noisy_ea.model.frames import Tables, with_key_types
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import bound, figure1_setting, lemma12_constant
from noisy_ea.paper.theorem.formula import TOLERANCE, decide, largest_by_chain
from noisy_ea.pipeline.topic import Given, Picture, Scope, Topic
from noisy_ea.render.numbers import TEXT
from noisy_ea.render.pages.prose import power_of_two
from noisy_ea.render.pages.report import fill
from noisy_ea.render.tables.layouts import Column, Layout
from noisy_ea.theory.runtime_formula import formula_iterations

PARTS = {"n": "λ = ⌊14 ln n⌋", "lambda": "λ grows", "outside": "λ = ⌊5 ln n⌋, too small"}
# The picture has comma selection at these powers of two, and the page shows fewer of them.
DRAWN_EXPONENTS = range(6, 33, 2)
SHOWN_EXPONENTS = (6, 10, 14, 20, 32, 100, 1000)


def settings(largest: float) -> Iterator[tuple[str, Setting]]:
    """Yield the table's settings up to n = `largest`, each with the part that it belongs to."""

    def logarithmic(factor: int, exponents: tuple[int, ...]) -> list[Setting]:
        plus = [figure1_setting(2**k, "plus", factor) for k in exponents]
        drawn = sorted({*exponents, *DRAWN_EXPONENTS})
        return [*plus, *(figure1_setting(2**k, "comma", factor) for k in drawn)]

    chosen = {
        "n": logarithmic(14, (6, 8, 10, 14, 100, 1000)),
        "lambda": [Setting("comma", 2**100, 2**k, q=1) for k in (10, 12, 14, 100)],
        "outside": logarithmic(5, (10, 20, 32)),
    }
    for part, members in chosen.items():
        yield from ((part, setting) for setting in members if setting.n <= largest)


def also_solves(scope: Scope) -> list[Setting]:
    """Return the table's settings, so that they are solved in advance."""
    return [setting for _, setting in settings(scope.largest)]


def tabulate(given: Given) -> Tables:
    """Make the table, with a simulated mean wherever the user's study has that setting."""
    runtimes = given.tables["runtimes"].sort_values("runs", kind="stable")  # The most runs win.
    simulated = dict(zip(settings_of(runtimes), runtimes["mean_normalised"], strict=True))
    rows = []
    for part, setting in settings(given.largest):
        n, lam = setting.n, setting.lam
        exact, limit = given.mean(setting) / n / math.log(n), bound(n, lam) / math.log(n)
        iterations = formula_iterations(setting) / n / math.log(n)
        rows.append(
            {
                "part": part,
                "selection": setting.selection,
                "n": n,
                "lambda": lam,
                "simulated": simulated.get(setting, np.nan),
                "exact": exact,
                "bound": limit,
                "ratio": exact / limit,
                "lambda_needed": lemma12_constant(setting.chi, setting.q) * math.log(n),
                "formula": iterations * setting.evaluations_per_iteration,
            }
        )
    return {"theorem3": with_key_types(DataFrame(rows, dtype=object))}


def _for_a_reader(table: DataFrame) -> DataFrame:
    """Select a few rows of comma selection, and write each n as a power of two."""
    is_shown = table["n"].isin([2**k for k in SHOWN_EXPONENTS]) & (table["lambda"] < table["n"])
    rows = table[is_shown & (table["selection"] == "comma")]
    return rows.assign(part=rows["part"].map(PARTS), n=rows["n"].map(power_of_two))


LAYOUT = Layout(
    "The main theorem",
    "The mean runtime of the (1,λ) EA at χ = q = 1, divided by n ln n: as n grows, as λ grows, and "
    "where λ is too small for the theorem.",
    "part n",
    "lambda lambda_needed simulated exact formula",
    {
        "part": Column("case", TEXT, "how λ is chosen"),
        "lambda_needed": Column("C ln n", ".1f", "the least λ that the theorem covers"),
        "simulated": Column(
            "simulated",
            ",.2f",
            "the mean of our runs over n ln n, if any; chance moves it by a few percent",
        ),
        "exact": Column("exact", ",.2f", "the mean from the Markov chain, over n ln n"),
        "formula": Column("formula", ",.2f", "the mean that our formula predicts, over n ln n"),
    },
    _for_a_reader,
    decides=("theorem3",),
)


def page(tables: Tables) -> str:
    """Write the Markdown page: the verdict, the theorem, our argument, and some runtimes."""
    tested, criterion = tables["theorem3_formula"], tables["theorem3_criterion"]
    holds, evidence = decide(tested, criterion)
    return fill(
        "theorem3.md.jinja",
        layout=LAYOUT,
        rows=tables["theorem3"],
        constant=lemma12_constant(chi=1, q=1),
        holds=holds,
        verdict=verdict_in_words("theorem3", WORDS[holds]),
        evidence=evidence,
        tolerance=TOLERANCE,
        test=criterion.iloc[0],
        largest_by_chain=largest_by_chain(tested) if holds else None,
    )


TOPIC = Topic(
    name="overview",
    heading="The main theorem",
    also_solves=also_solves,
    tabulate=tabulate,
    tables={"theorem3": LAYOUT},
    pages={"theorem3": page},
    picture=Picture(
        "theorem3",
        "paper.theorem.overview_figure",
        "With enough offspring, the runtime stays near a constant times n ln n, as the main "
        "theorem says and as our formula predicts. With too few, it is even lower at first, but "
        "then it explodes.",
    ),
)
