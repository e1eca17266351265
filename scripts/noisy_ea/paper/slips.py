"""Places where the paper's text and its mathematics or data part, each checked by computation."""

import numpy as np
from pandas import DataFrame

from noisy_ea.paper.drift import lemma9_jump
from noisy_ea.setting import Setting


def slips(
    profiles: dict[Setting, DataFrame], clauses: DataFrame, conventions: DataFrame
) -> DataFrame:
    """`clauses` is `lemmas.by_setting`. The theorem depends on a slip if its repair fails too."""
    rows = [
        _lemma11(clauses),
        _equation5(profiles),
        _lemma9(profiles),
        _lemma12(profiles, clauses),
        _rounding(conventions),
    ]
    return DataFrame(rows, columns=["slip", "confirmed", "theorem_depends", "evidence"])


def _fails(clauses: DataFrame, lemma: int, clause: str) -> DataFrame:
    chosen = (clauses["lemma"] == lemma) & (clauses["clause"] == clause)
    return clauses[chosen & (clauses["ratio"] < 1)].sort_values("n", kind="stable")


def _lemma11(clauses: DataFrame) -> tuple[str, bool, bool, str]:
    failures = _fails(clauses, 11, "probability")
    used_failures = len(_fails(clauses, 11, "positive drift"))
    seen = f"no failure up to n = {clauses['n'].max()}"
    if len(failures):
        seen = "fails first at n = {n}, d = {distance}: {exact:.5f} against {bound:.5f}".format(
            **failures.iloc[0]
        )
    return (
        "Lemma 11's probability clause does not hold at the smallest distances",
        len(failures) > 0,
        used_failures > 0,
        f"{seen}; the drift clause, which the proof uses, fails in {used_failures} settings",
    )


def _equation5(profiles: dict[Setting, DataFrame]) -> tuple[str, bool, bool, str]:
    twice = wrong = 0
    for setting, profile in profiles.items():
        d, n = profile.index, setting.n
        far = d > n / np.log(setting.lam)
        twice += int(((d > n / np.log(n)) & ~far).sum())
        wrong += int((profile["positive"][far] < lemma9_jump(setting.lam) / 4).sum())
    return (
        "Equation (5) has n/ln n for n/ln λ",
        twice > 0,
        wrong > 0,
        f"as printed, {twice} distances fall under two cases; with n/ln λ, which the sum after "
        f"it uses, the first case fails at {wrong} distances",
    )


def _lemma9(profiles: dict[Setting, DataFrame]) -> tuple[str, bool, bool, str]:
    lam = min(setting.lam for setting in profiles)
    printed = (1 - 1 / lam) ** lam
    return (
        "Lemma 9's proof has (1 − 1/λ)^λ for its complement",
        not np.isclose(printed, 1 - printed),
        1 - printed < 1 / 4,
        f"at λ = {lam} the two are {printed:.3f} and {1 - printed:.3f}; the proof needs 0.25",
    )


def _lemma12(profiles: dict[Setting, DataFrame], clauses: DataFrame) -> tuple[str, bool, bool, str]:
    printed = max(setting.n * profile["positive"].max() for setting, profile in profiles.items())
    failures = len(_fails(clauses, 12, "negative drift"))
    return (
        "Lemma 12's proof writes the winner's gain where its loss is meant",
        printed > 1,
        failures > 0,
        f"as printed the sum reaches {printed:.3g}/n; with the loss it exceeds 1/n in "
        f"{failures} settings",
    )


def _rounding(conventions: DataFrame) -> tuple[str, bool, bool, str]:
    rows = conventions[conventions["question"] == "rounding of λ"].set_index("candidate")
    return (
        "The text rounds λ = 14 ln n up; the legend and the data round it down",
        bool(rows["fits"]["down"] and not rows["fits"]["up"]),
        False,  # It concerns the experiment alone.
        f"down: {rows['evidence']['down']}; up: {rows['evidence']['up']}",
    )
