"""What the tables say, in sentences that the article and the report share."""

from collections.abc import Iterator
from typing import Any

from pandas import DataFrame

from noisy_ea.analysis.statistics import POWER
from noisy_ea.analysis.verdicts import SELF_CHECK
from noisy_ea.frames import Tables

# A constant is stated only if it fits this well, and a runtime is flat within this factor.
FIT, FLAT = 1e-4, 2
NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def story(tables: Tables) -> dict[str, Any]:
    claims = tables["claims"].set_index("claim")
    paper = claims.drop(SELF_CHECK)
    counts = paper["verdict"].value_counts()
    tally = ", ".join(f"{counts[word]} {word}" for word in sorted(counts.index, key=len))
    return {
        "claims": claims,
        "paper_claims": paper,
        "tally": f"Of the paper's {len(paper)} claims that we check: {tally}.",
        "findings": [
            *_figures(claims, tables["comparison"]),
            _theorem(claims.loc["theorem3", "verdict"]),
            *constants(tables),
            _lemmas(paper),
            _slips(tables["slips"]),
        ],
        "constants": list(constants(tables)),
        "sensitivity": list(_sensitivity(tables["sensitivity"])),
        "plus_cost": _plus_cost(tables["plus_over_comma"]),
    }


def _figures(claims: DataFrame, comparison: DataFrame) -> Iterator[str]:
    verdicts = claims.loc[["figure1", "figure2"], "verdict"].tolist()
    if verdicts == ["reproduced"] * 2:
        yield (
            "Figures 1 and 2 are reproduced: the published points, our simulation and exact values "
            f"agree at {comparison['simulated_mean'].count()} of the paper's {len(comparison)} "
            "points."
        )
    else:
        yield "Figure 1 is {} and Figure 2 is {}.".format(*verdicts)


def _theorem(verdict: str) -> str:
    if verdict == "reproduced":
        return (
            "Theorem 3 is reproduced: one formula, with nothing fitted, gives the exact runtime "
            "within 1% up to n = 2^1000, and says that noise costs a constant factor."
        )
    return f"Theorem 3 is {verdict}."


def constants(tables: Tables) -> Iterator[str]:
    slopes = tables["theorem3_first_term"].query("selection == 'comma'")
    threshold = tables["theorem3_threshold"]
    if slopes.empty:  # The sizes are too small to tell.
        return
    parts = []
    if (slopes["over_constant"] - 1).abs().max() < FIT:
        parts.append("the first term's constant is exp(χ+q)/χ")
    growth = threshold.groupby("c")["normalised"].agg(lambda values: values.max() / values.min())
    failing, flat = growth.index[growth > FLAT], growth.index[growth <= FLAT]
    if len(failing) and len(flat) and failing.max() < flat.min():
        parts.append(
            f"at χ = q = 1, λ = {flat.min():g} ln n is enough at every size solved and "
            f"{failing.max():g} ln n is not, where the proof asks for "
            f"{threshold['lemma12_constant'].iloc[0]:.2f} ln n"
        )
    if parts:
        yield f"Beyond the paper, we find numerically that {', and that '.join(parts)}."


def _lemmas(paper: DataFrame) -> str:
    lemmas = paper[paper.index.str.startswith("lemma")]["verdict"]
    clause, used = lemmas["lemma11_probability"], lemmas.drop("lemma11_probability")
    holding = int((used == "reproduced").sum())
    share = "all" if holding == len(used) else f"{NUMBERS[holding]} of the"
    first = f"What the proof uses holds in {share} {NUMBERS[len(used)]} lemmas that we check."
    second = "false, but unused" if clause == "not reproduced" else clause
    return f"{first} Lemma 11's probability clause is {second}."


def _slips(slips: DataFrame) -> str:
    confirmed = slips[slips["confirmed"]]
    sentence = (
        f"We confirm {NUMBERS[len(confirmed)]} slips in the text, and the theorem depends on "
        f"{int(confirmed['theorem_depends'].sum()) or 'none'}."
    )
    if slips["confirmed"].iloc[0]:
        sentence += (
            " One matters: Figure 2's λ = ⌊ln n⌋ is too small for the theorem, and that "
            "algorithm's runtime explodes at sizes beyond the paper's."
        )
    return sentence


def _sensitivity(table: DataFrame) -> Iterator[str]:
    symbols = {"q": "q", "chi": "χ", "lambda": "λ"}
    for figure, rows in table.groupby("figure"):
        changes = [
            f"of {symbols[row.parameter]} by {' or '.join(found)}"
            for row in rows.itertuples()
            if (found := [text for text in (row.increase, row.decrease) if text != "none tried"])
        ]
        if changes:
            yield (
                f"The test of Figure {str(figure)[-1]}'s means would notice, "
                f"{POWER:.0%} of the time, a change {', '.join(changes)}."
            )


def _plus_cost(ratios: DataFrame) -> str:
    if ratios.empty:
        return ""
    more, iterations = ratios["exact_ratio"] - 1, ratios["iterations_ratio"] - 1
    if not (iterations.abs() < more / 5).all():
        return ""
    return (
        "What plus costs more is almost wholly the parent's extra evaluation, one for every λ "
        f"offspring: in iterations the two differ by at most {iterations.abs().max():.2%}."
    )
