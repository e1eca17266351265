"""Continue Figure 2 to larger sizes, where its population turns out to be too small."""

import math

from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import LEMMA_12_LAMBDA, lemma12_constant
from noisy_ea.paper.theorem.layouts import LEMMA_12_CONSTANT
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.render.numbers import COUNT, RATIO
from noisy_ea.render.tables.layouts import Column, Layout

SERIES = {
    "figure2_beyond": {
        "exact_only": True,
        "sizes": ["2^6..2^12", "2^14", "2^18", "2^20", "2^22", "2^24", "2^32"],
        "q": 0.01,
        "selection": "plus",
        "algorithms": {
            "plus": {"lambda": "floor(ln(n))"},
            "one_plus_one": {"lambda": 1},
            "enough": {"lambda": LEMMA_12_LAMBDA},
        },
    }
}


def tabulate(given: Given) -> Tables:
    """Make a row for each size, with the exact runtimes of the three algorithms over n ln n."""

    def normalised(setting: Setting) -> float:
        return given.mean(setting) / setting.n / math.log(setting.n)

    series = ([point.setting for point in curve.points] for curve in given.curves("figure2_beyond"))
    rows = [
        {
            "n": papers.n,
            "lambda": papers.lam,
            "lemma12_constant": lemma12_constant(papers.chi, papers.q),
            "normalised": normalised(papers),
            "one_plus_one_normalised": normalised(single),
            "enough_lambda": enough.lam,
            "enough_normalised": normalised(enough),
        }
        for papers, single, enough in zip(*series, strict=True)
    ]
    return {"figure2_beyond": DataFrame(rows)}


TOPIC = Topic(
    name="figure2_beyond",
    heading="The two experiments",
    series=SERIES,
    tabulate=tabulate,
    tables={
        "figure2_beyond": Layout(
            "The second experiment beyond the paper's sizes",
            "Exact runtimes on OneMax at χ = 1 and q = 0.01. With the paper's λ = ⌊ln n⌋, the "
            "(1+λ) EA has too few offspring for its main theorem, which asks for C ln n.",
            "n",
            "one_plus_one_normalised lambda normalised lemma12_constant enough_lambda "
            "enough_normalised",
            {
                "one_plus_one_normalised": Column(
                    "(1+1) EA", RATIO, "the mean evaluations with one offspring, over n ln n"
                ),
                "normalised": Column("(1+λ) EA", RATIO, "the same with λ = ⌊ln n⌋ offspring"),
                "lemma12_constant": LEMMA_12_CONSTANT,
                "enough_lambda": Column("⌈C ln n⌉", COUNT, "the least λ that the theorem covers"),
                "enough_normalised": Column(
                    "with that λ", RATIO, "the (1+λ) EA's mean evaluations, over n ln n"
                ),
            },
        )
    },
    picture=Picture(
        "figure2_beyond",
        "paper.figures.figure2_beyond_figure",
        "The second experiment, continued to larger sizes. Its λ = ⌊ln n⌋ only delays the "
        "explosion of the runtime, and the λ that the main theorem asks for prevents it.",
    ),
)
