"""Confirm the errors that we found in the paper's text, the most important first.

Each private function here describes one error, and confirms it by a computation that could fail.
"""

import math
from typing import NamedTuple

from pandas import DataFrame

from noisy_ea.model.frames import Tables
from noisy_ea.model.setting import Setting, short
from noisy_ea.paper.lemmas.drift import profile_at
from noisy_ea.paper.symbols import figure1_setting, lemma9_jump, second_term
from noisy_ea.pipeline.topic import Given, Topic
from noisy_ea.render.numbers import TEXT
from noisy_ea.render.pages.prose import power_of_two, rounded
from noisy_ea.render.pages.report import fill
from noisy_ea.render.tables.layouts import Column, Layout

# A runtime has exploded if it is this many times its usual value.
EXPLODED = 10
OVERREACH, FALSE_LEMMA, MISPRINT = "claims too much", "false as stated", "misprint"


class Erratum(NamedTuple):
    """One error in the paper, as a row of slips.csv. It uses the paper's own numbering."""

    slip: str  # What is wrong, in one sentence. The name is that of the column in slips.csv.
    confirmed: bool
    theorem_depends: bool  # Whether the proof fails for the theorem as the paper states it.
    evidence: str
    kind: str
    where: str
    printed: str
    should_be: str


def _second_experiment(table: DataFrame) -> Erratum:
    constant, runtimes = table["lemma12_constant"].iloc[0], table["normalised"]
    exploded = table[runtimes > EXPLODED * runtimes.iloc[0]].head(2)
    seen = f"We see no explosion up to n = {power_of_two(table['n'].max())}."
    if len(exploded):
        values = (
            f"{float(f'{row.normalised:.2g}'):,.0f} at n = {power_of_two(row.n)}"
            for row in exploded.itertuples()
        )
        seen = (
            "If it applied, the mean evaluations divided by n ln n would stay bounded. But their "
            f"exact values explode: they are {rounded(runtimes.iloc[0])} at "
            f"n = {power_of_two(table['n'].min())}, and then {' and '.join(values)}."
        )
    if (runtimes < table["one_plus_one_normalised"]).all():
        seen += " The (1+λ) EA still beats the (1+1) EA at every size that we computed."
    return Erratum(
        "One sentence credits theory with more than it shows",
        confirmed=bool(constant > 1 and len(exploded)),
        theorem_depends=False,  # It concerns the experiment alone.
        evidence=f"At this noise, the theorem's constant is C = {constant:.2f}. {seen}",
        kind=OVERREACH,
        where="Section 6, on the experiment of its Figure 3",
        printed="Theory has shown the (1+λ) EA to be asymptotically much faster than the (1+1) EA "
        "in this experiment's setting, which has λ = ⌊ln n⌋ and q = 0.01",
        should_be="The theorem does not cover so small a λ",
    )


def _fails(clauses: DataFrame, lemma: int, clause: str) -> int:
    """Count the settings in which a clause of a lemma fails."""
    chosen = (clauses["lemma"] == lemma) & (clauses["clause"] == clause)
    return int((clauses["ratio"][chosen] < 1).sum())


def _outcome(failures: int) -> str:
    return f"fails in {failures} of our settings" if failures else "holds in all our settings"


def _lemma9_limit(clauses: DataFrame) -> Erratum:
    n, failures = 64, _fails(clauses, 9, "positive drift")
    setting = Setting("comma", n, math.ceil(math.exp(n)), q=1)
    promised, drift = lemma9_jump(setting.lam) / 4, profile_at(setting, 1)["positive"]
    return Erratum(
        "Lemma 9 is false for a huge number of offspring",
        confirmed=bool(drift < promised),
        theorem_depends=bool(drift < promised or failures),
        evidence=f"With n = {n} and λ = ⌈exp(n)⌉, the lemma covers d = 1. So it promises a "
        f"gain of {promised:.2f} bits to a string that lacks only one, although no string can "
        "look better than all ones. With the limit, the "
        f"promised gain is at most d, and the lemma {_outcome(failures)}. The paper's proof of its "
        "main theorem uses this lemma, and so needs the same limit.",
        kind=FALSE_LEMMA,
        where="Lemma 9",
        printed="For d ≥ n/ln λ, the best offspring has a mean apparent gain of at least "
        "⌊ln λ / (2 ln ln λ)⌋ / 4 bits, however large λ is",
        should_be="The same, but with a limit such as λ ≤ exp(√n)",
    )


def _lemma11(at_one: DataFrame, clauses: DataFrame) -> Erratum:
    failures, used_failures = at_one[~at_one["holds"]], _fails(clauses, 11, "positive drift")
    seen = f"We see no failure up to n = {short(int(at_one['n'].max()))}."
    if len(failures):
        first = failures.iloc[0]
        seen = (
            "With q = 1, λ = ⌊14 ln n⌋ and d = 1, the paper's bound is about "
            f"{first['bound'] * first['lambda']:.2f}/λ. The exact chance shrinks much faster as n "
            f"grows, and first falls below it at n = {failures['n'].iloc[0]:,}."
        )
    return Erratum(
        "One clause of Lemma 11 is false near the optimum",
        confirmed=len(failures) > 0,
        theorem_depends=used_failures > 0,
        evidence=f"{seen} The main theorem's proof uses only the lemma's bound on the mean "
        f"gain, which {_outcome(used_failures)}.",
        kind=FALSE_LEMMA,
        where="Lemma 11",
        printed="For d ≤ n/λ, the best offspring looks better than its parent with a chance of "
        "order at least 1/λ",
        should_be="That chance has the order λd/n",
    )


def _lemma12(setting: Setting, clauses: DataFrame) -> Erratum:
    printed = setting.n * profile_at(setting, setting.n)["positive"]
    failures = _fails(clauses, 12, "negative drift")
    return Erratum(
        "The proof of Lemma 12 writes a gain where a loss is meant",
        confirmed=printed > 1,
        theorem_depends=failures > 0,
        evidence=f"The lemma bounds the mean apparent loss by 1/n. At n = {setting.n:,}, the "
        f"printed sum is up to {rounded(printed)} times that. For the loss, "
        f"the bound {_outcome(failures)}.",
        kind=MISPRINT,
        where="Lemma 12, proof",
        printed="a sum over the best offspring's gain",
        should_be="the sum over its loss",
    )


def _lemma9_display(setting: Setting, clauses: DataFrame) -> Erratum:
    distance = math.ceil(setting.n / math.log(setting.lam))
    best = profile_at(setting, distance)["looks_a_jump_better"]
    one = -math.expm1(math.log1p(-best) / setting.lam)
    return Erratum(
        "Lemma 9's last display has one offspring's chance for that of the best of λ",
        confirmed=one < 1 / 4,
        theorem_depends=_fails(clauses, 9, "positive drift") > 0,
        evidence=f"The proof needs a chance of 1/4. At n = {setting.n:,} and d = {distance:,}, it "
        f"is {one:.2f} for one offspring and {best:.2f} for the best.",
        kind=MISPRINT,
        where="Lemma 9, last display of the proof",
        printed="the chance that one offspring gains enough",
        should_be="the chance that the best of λ does",
    )


def _lemma9_complement(setting: Setting) -> Erratum:
    printed = (1 - 1 / setting.lam) ** setting.lam
    return Erratum(
        "Lemma 9's proof bounds (1 − 1/λ)^λ, where it needs the complement",
        confirmed=not math.isclose(printed, 1 - printed),
        theorem_depends=1 - printed < 1 / 4,
        evidence="The printed inequality is true, but it is not the one that the proof needs. "
        f"At λ = {setting.lam}, the two left sides are {printed:.2f} and {1 - printed:.2f}.",
        kind=MISPRINT,
        where="Lemma 9, end of the proof",
        printed="(1 − 1/λ)^λ ≥ 1/4",
        should_be="1 − (1 − 1/λ)^λ ≥ 1/4",
    )


def _equation5(setting: Setting, clauses: DataFrame) -> Erratum:
    n, failures = setting.n, _fails(clauses, 9, "positive drift")
    twice = math.floor(n / math.log(setting.lam)) - math.floor(n / math.log(n))
    return Erratum(
        "Equation (5) has n/ln n for n/ln λ",
        confirmed=twice > 0,
        theorem_depends=failures > 0,
        evidence=f"As printed, {twice:,} values of d fall under two of its cases at once, at "
        f"n = {n:,}. The sum that follows the equation has it right.",
        kind=MISPRINT,
        where="Equation (5), first case",
        printed="d > n/ln n",
        should_be="d > n/ln λ",
    )


def _section2() -> Erratum:
    lam = 2**200
    log_log = math.log(math.log(lam))
    ratio = lam * math.log(log_log) / log_log / second_term(lam)
    return Erratum(
        "Section 2 quotes the noise-free bound with one logarithm too many, above and below",
        confirmed=not math.isclose(ratio, 1),
        theorem_depends=False,  # No proof uses it.
        evidence=f"The printed bound is true, but weaker: it is {ratio:.1f} times as large at "
        f"λ = {short(lam)}. The paper's introduction has it right.",
        kind=MISPRINT,
        where="Section 2, the bound without noise",
        printed="a runtime of O(nλ log log log λ / log log λ)",
        should_be="O(nλ log log λ / log λ)",
    )


def _rounding(conventions: DataFrame) -> Erratum:
    fits = conventions.set_index(["question", "candidate"])["fits"]["rounding of λ"]
    confirmed = bool(fits["down"] and not fits["up"])
    return Erratum(
        "The text rounds λ = 14 ln n up, but the legend and the data round it down",
        confirmed=confirmed,
        theorem_depends=False,  # It concerns the experiment alone.
        evidence="The figure's legend rounds down. From a published mean runtime and λ, we know "
        + "how many iterations its 100 runs took in all. That is "
        + ("a whole number only if λ is rounded down." if confirmed else "not decisive."),
        kind=MISPRINT,
        where="Section 6, on the experiment of its Figure 2",
        printed="λ = 14 ln n, rounded up",
        should_be="rounded down",
    )


def tabulate(given: Given) -> Tables:
    """Make the table of the errors."""
    beyond, clauses = given.tables["figure2_beyond"], given.tables["lemmas_by_setting"]
    n = int(clauses["n"].max())
    largest = figure1_setting(n)
    errata = [
        _second_experiment(beyond),
        _lemma9_limit(clauses),
        _lemma11(given.tables["lemma11_probability"], clauses),
        _lemma12(largest, clauses),
        _lemma9_display(largest, clauses),
        _lemma9_complement(largest),
        _equation5(largest, clauses),
        _section2(),
        _rounding(given.tables["conventions"]),
    ]
    return {"slips": DataFrame(errata)}


LAYOUT = Layout(
    "What is wrong in the paper's text",
    "One sentence claims too much, two lemmas are false as stated, and there are six misprints. "
    "All numbers of sections, figures and lemmas are the paper's own.",
    "where",
    "printed should_be evidence",
    {
        "where": Column("where", TEXT, "the place in the paper"),
        "printed": Column("the paper prints", TEXT, "what stands there, in our words"),
        "should_be": Column("it should print", TEXT, "our correction"),
        "evidence": Column("how we know", TEXT, "what we computed"),
    },
)


def page(tables: Tables) -> str:
    """Write the Markdown page, with the errors that matter apart from the misprints."""
    errors = tables["slips"]
    is_misprint = errors["kind"] == MISPRINT
    return fill(
        "slips.md.jinja",
        layout=LAYOUT,
        serious=errors[~is_misprint].to_dict("records"),
        misprints=errors[is_misprint],
        unconfirmed=errors["where"][~errors["confirmed"]].tolist(),
    )


TOPIC = Topic(
    name="errata",
    heading="The lemmas, and errors in the text",
    tabulate=tabulate,
    tables={"slips": LAYOUT},
    pages={"slips": page},
)
