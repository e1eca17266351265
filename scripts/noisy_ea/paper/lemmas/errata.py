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
from noisy_ea.render.numbers import RATIO, TEXT, cell
from noisy_ea.render.tables.layouts import Column, Layout

# A runtime has exploded if it is this many times its usual value.
EXPLODED = 10


class Erratum(NamedTuple):
    """One error in the paper, as a row of slips.csv."""

    slip: str  # What is wrong. The name is that of the column in slips.csv.
    confirmed: bool
    theorem_depends: bool  # Whether the theorem's proof would fail even after a correction.
    evidence: str


def _figure2(table: DataFrame) -> Erratum:
    constant = table["lemma12_constant"].iloc[0]
    exploded = table[table["normalised"] > EXPLODED * table["normalised"].iloc[0]]
    seen = f"no explosion up to n = {short(int(table['n'].max()))}"
    if len(exploded):
        values = [
            f"{cell(r.normalised, RATIO)} at n = 2^{math.log2(r.n):.0f}"
            for r in exploded.itertuples()
        ]
        seen = f"T/(n ln n) explodes: {', '.join(values[:2])}"
    if (table["normalised"] < table["one_plus_one_normalised"]).all():
        seen += "; it still beats the (1+1) EA at every size solved"
    return Erratum(
        "The text credits theory with the advantage in Figure 2, but λ = ⌊ln n⌋ is too small for "
        "the theorem",
        confirmed=bool(constant > 1 and len(exploded)),
        theorem_depends=False,  # It concerns the experiment alone.
        evidence=f"it needs λ ≥ {constant:.2f} ln n at q = 0.01; {seen}",
    )


def _fails(clauses: DataFrame, lemma: int, clause: str) -> int:
    """Count the settings in which a clause of a lemma fails."""
    chosen = (clauses["lemma"] == lemma) & (clauses["clause"] == clause)
    return int((clauses["ratio"][chosen] < 1).sum())


def _outcome(failures: int) -> str:
    return f"fails in {failures} of the settings" if failures else "holds in every setting"


def _lemma11(at_one: DataFrame, clauses: DataFrame) -> Erratum:
    failures, used_failures = at_one[~at_one["holds"]], _fails(clauses, 11, "positive drift")
    seen = f"no failure up to n = {short(int(at_one['n'].max()))}"
    if len(failures):
        seen = f"at distance 1 it fails first at n = {failures['n'].iloc[0]:,}"
    return Erratum(
        "Lemma 11's probability clause is false at the smallest distances",
        confirmed=len(failures) > 0,
        theorem_depends=used_failures > 0,
        evidence=f"{seen}; the drift clause, which the proof uses, {_outcome(used_failures)}",
    )


def _lemma9_limit(clauses: DataFrame) -> Erratum:
    n, failures = 64, _fails(clauses, 9, "positive drift")
    setting = Setting("comma", n, math.ceil(math.exp(n)), q=1)
    promised, drift = lemma9_jump(setting.lam) / 4, profile_at(setting, 1)["positive"]
    return Erratum(
        "Lemma 9 has no upper limit on λ, and is false for a huge one",
        confirmed=bool(drift < promised),
        theorem_depends=failures > 0,
        evidence=f"at n = {n}, λ = ⌈exp(n)⌉ and d = 1 it promises a drift of {promised:.2f}, and "
        f"the drift is {drift:.2f}. Up to λ = exp(√n) the promised gain is at most d, and the "
        f"lemma {_outcome(failures)}; beyond that, the paper's proof has a gap",
    )


def _lemma12(setting: Setting, clauses: DataFrame) -> Erratum:
    printed = setting.n * profile_at(setting, setting.n)["positive"]
    failures = _fails(clauses, 12, "negative drift")
    return Erratum(
        "Lemma 12's proof writes the winner's gain where its loss is meant",
        confirmed=printed > 1,
        theorem_depends=failures > 0,
        evidence="as printed, the left-hand sum is the positive drift, up to "
        f"{cell(printed, '.3g')}/n at n = {setting.n}; the proof's estimates are for the loss, "
        f"for which the bound {_outcome(failures)}",
    )


def _lemma9_display(setting: Setting, clauses: DataFrame) -> Erratum:
    distance, jump = math.ceil(setting.n / math.log(setting.lam)), lemma9_jump(setting.lam)
    best = profile_at(setting, distance)["looks_a_jump_better"]
    one = -math.expm1(math.log1p(-best) / setting.lam)
    return Erratum(
        "Lemma 9's last display has one offspring's probability for that of the best of λ",
        confirmed=one < 1 / 4,
        theorem_depends=_fails(clauses, 9, "positive drift") > 0,
        evidence=f"at n = {setting.n} and d = {distance}, a gain of {jump} has probability "
        f"{one:.3f} for one offspring and {best:.3f} for the best; the display needs 0.25",
    )


def _lemma9_complement(setting: Setting) -> Erratum:
    printed = (1 - 1 / setting.lam) ** setting.lam
    return Erratum(
        "Lemma 9's proof bounds (1 − 1/λ)^λ, where it needs the complement",
        confirmed=not math.isclose(printed, 1 - printed),
        theorem_depends=1 - printed < 1 / 4,
        evidence="the printed inequality is true, only not the one needed: "
        f"at λ = {setting.lam} the two are {printed:.3f} and {1 - printed:.3f}, against 0.25",
    )


def _equation5(setting: Setting, clauses: DataFrame) -> Erratum:
    n, failures = setting.n, _fails(clauses, 9, "positive drift")
    twice = math.floor(n / math.log(setting.lam)) - math.floor(n / math.log(n))
    return Erratum(
        "Equation (5) has n/ln n for n/ln λ",
        confirmed=twice > 0,
        theorem_depends=failures > 0,
        evidence=f"as printed, {twice} distances at n = {n} fall under two cases; with n/ln λ, "
        f"which the sum after it uses, the first case {_outcome(failures)}",
    )


def _section2() -> Erratum:
    lam = 2**200
    log_log = math.log(math.log(lam))
    ratio = lam * math.log(log_log) / log_log / second_term(lam)
    return Erratum(
        "Section 2 quotes the noise-free bound with one logarithm too many, above and below",
        confirmed=not math.isclose(ratio, 1),
        theorem_depends=False,  # No proof uses it.
        evidence=f"the introduction has it right; the quoted term is {ratio:.1f} times as "
        f"large at λ = {short(lam)}, so it is only weaker",
    )


def _rounding(conventions: DataFrame) -> Erratum:
    rows = conventions[conventions["question"] == "rounding of λ"].set_index("candidate")
    return Erratum(
        "The text rounds λ = 14 ln n up; the legend and the data round it down",
        confirmed=bool(rows["fits"]["down"] and not rows["fits"]["up"]),
        theorem_depends=False,  # It concerns the experiment alone.
        evidence=f"down: {rows['evidence']['down']}; up: {rows['evidence']['up']}",
    )


def tabulate(given: Given) -> Tables:
    """Make the table of the errors."""
    beyond, clauses = given.tables["figure2_beyond"], given.tables["lemmas_by_setting"]
    n = int(clauses["n"].max())
    largest = figure1_setting(n)
    errata = [
        _figure2(beyond),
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


TOPIC = Topic(
    name="errata",
    tabulate=tabulate,
    tables={
        "slips": Layout(
            "Errors in the paper's text",
            "The places where the text disagrees with its own mathematics or data, with the most "
            "important first.",
            "slip",
            "confirmed theorem_depends evidence",
            {
                "slip": Column("error", TEXT, "what is wrong, and where"),
                "confirmed": Column("confirmed", TEXT, "whether a computation shows it"),
                "theorem_depends": Column(
                    "theorem depends",
                    TEXT,
                    "whether Theorem 3's proof fails even after the correction",
                ),
                "evidence": Column("evidence", TEXT, "what we computed"),
            },
        ),
    },
)
