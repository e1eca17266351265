"""Make results/tables/theorem3.md, which sets a few runtimes beside the theorem's bound."""

import math
from collections.abc import Iterator

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.summary import settings_of
from noisy_ea.analysis.verdicts import WORDS
from noisy_ea.model.frames import Tables, with_key_types
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import BOTH, bound, figure1_setting, lemma12_constant
from noisy_ea.paper.theorem.formula import TOLERANCE, decide
from noisy_ea.paper.theorem.layouts import BOUND
from noisy_ea.pipeline.topic import Given, Scope, Topic
from noisy_ea.render.numbers import RATIO, TEXT
from noisy_ea.render.pages.report import fill
from noisy_ea.render.tables.layouts import Column, Layout

PARTS = {"n": "n grows", "lambda": "λ grows", "outside": "λ is too small"}


def settings(largest: float) -> Iterator[tuple[str, Setting]]:
    """Yield the table's settings up to n = `largest`, each with the part that it belongs to."""
    chosen = {
        "n": [figure1_setting(2**k, s) for s in BOTH for k in (6, 8, 10, 14, 100, 1000)],
        "lambda": [Setting("comma", 2**100, 2**k, q=1) for k in (10, 12, 14, 100)],
        "outside": [figure1_setting(2**k, s, factor=5) for s in BOTH for k in (10, 20, 32)],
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
            }
        )
    return {"theorem3": with_key_types(DataFrame(rows, dtype=object))}


def _parts_in_words(table: DataFrame) -> DataFrame:
    return table.assign(part=table["part"].map(PARTS))


LAYOUT = Layout(
    "Theorem 3 at a glance",
    "Simulated and exact runtimes beside the theorem's bound: as n grows, as λ grows, and where λ "
    "is too small. All have χ = q = 1. The theorem's O hides a constant, so a ratio above 1 is no "
    "violation.",
    "part selection n",
    "lambda lambda_needed simulated exact bound ratio",
    {
        "part": Column("part", TEXT, "what changes from row to row"),
        "lambda_needed": Column("λ needed", ".1f", "C ln n, the least λ that the theorem covers"),
        "simulated": Column(
            "simulated",
            RATIO,
            "the mean evaluations of our simulated runs, over n ln n. It is empty for a setting "
            "that we did not simulate",
        ),
        "exact": Column(
            "exact", RATIO, "the expected evaluations, computed from a Markov chain, over n ln n"
        ),
        "bound": Column("bound", RATIO, f"the expression {BOUND}, over n ln n"),
        "ratio": Column("ratio", RATIO, "the column exact divided by the column bound"),
    },
    _parts_in_words,
    decides=("theorem3",),
)


def page(tables: Tables) -> str:
    """Write the Markdown page: the theorem, a table for each part, and the verdict."""
    rows, criterion = tables["theorem3"], tables["theorem3_criterion"]
    holds, evidence = decide(tables["theorem3_formula"], criterion)
    parts = {part: rows[rows["part"] == part] for part in PARTS}
    return fill(
        "theorem3.md.jinja",
        layout=LAYOUT._replace(keys="selection n"),  # The headings name the parts.
        rows=rows,
        parts=parts,
        ratios={part: own["ratio"] for part, own in parts.items()},
        constant=lemma12_constant(chi=1, q=1),
        verdict=WORDS[holds],
        evidence=evidence,
        tolerance=TOLERANCE,
    )


TOPIC = Topic(
    name="overview",
    also_solves=also_solves,
    tabulate=tabulate,
    tables={"theorem3": LAYOUT},
    pages={"theorem3": page},
)
