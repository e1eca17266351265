"""Test Lemma 5, whose probabilities are the paper's Table 1, against simulated bits."""

import numpy as np
from pandas import DataFrame

from noisy_ea.analysis.statistics import ALPHA, critical_z
from noisy_ea.analysis.verdicts import Verdict
from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import mutated_given
from noisy_ea.pipeline.topic import Given, Topic
from noisy_ea.render.numbers import EVALUATIONS, TEXT
from noisy_ea.render.tables.layouts import Column, Layout

# Small n makes a bit that flips twice common enough to count; λ is the sample's size.
SETTINGS = [Setting("comma", n, 200_000, chi, q) for chi, q in ((1, 1), (2, 0.5)) for n in (16, 64)]


def table1(settings: list[Setting], seed: int) -> DataFrame:
    """Count the bits that the simulator flips, and compare their frequencies with the lemma."""
    from noisy_ea.simulation.search import count_flipped_bits  # It loads numba.

    rows = []
    for setting in settings:
        counts = count_flipped_bits(setting, seed)
        for mutated in (False, True):
            for differs, chance in mutated_given(setting).items():
                bits = counts[False, differs] + counts[True, not differs]
                rows.append(
                    {"n": setting.n, "chi": setting.chi, "q": setting.q}
                    | {"true_bit": "differs" if mutated else "same"}
                    | {"noisy_bit": "differs" if differs else "same", "bits": bits}
                    | {"probability": chance if mutated else 1 - chance}
                    | {"frequency": counts[mutated, mutated != differs] / bits}
                )
    table = DataFrame(rows)
    p = table["probability"]
    table["z"] = (table["frequency"] - p) / np.sqrt(p * (1 - p) / table["bits"])
    # Rows come in complementary pairs, and each pair is one two-sided test.
    return table.assign(holds=table["z"].abs() <= critical_z(ALPHA / len(table)))


def tabulate(given: Given) -> Tables:
    """Make the table of the frequencies."""
    return {"lemma5": table1(SETTINGS, given.seed)}


def verdicts(tables: Tables) -> list[Verdict]:
    """Return the verdict on Lemma 5, which holds if every frequency fits."""
    table = tables["lemma5"]
    statement = "Lemma 5: the chance that a bit which looks flipped is truly flipped"
    evidence = (
        f"We counted the bits that our simulator flips. Of {len(table)} frequencies, "
        f"{table['holds'].sum()} fit the lemma."
    )
    return [Verdict("lemma5", statement, bool(table["holds"].all()), evidence)]


TOPIC = Topic(
    name="table1",
    heading="The lemmas, and errors in the text",
    tabulate=tabulate,
    conclude=verdicts,
    tables={
        "lemma5": Layout(
            "Lemma 5 against simulated bits",
            "The lemma, with the paper's Table 1, gives the chance that mutation has flipped a "
            "bit, given how the bit looks under noise. We count the bits that our simulator flips.",
            "n chi q",
            "true_bit noisy_bit bits probability frequency z holds",
            {
                "true_bit": Column("true bit", TEXT, "the offspring's bit, against the parent's"),
                "noisy_bit": Column("noisy bit", TEXT, "how that bit looks under noise"),
                "bits": Column("bits", EVALUATIONS, "the simulated bits that look so"),
                "probability": Column("Table 1", ".6f", "the lemma's chance of that true bit"),
                "frequency": Column("simulated", ".6f", "its share among those bits"),
                "holds": Column("holds", TEXT, "whether z passes; all rows share the level 0.01"),
            },
            decides=("lemma5",),
        )
    },
)
