"""Expand the lists and formulas of one algorithm to curves of settings."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from math import prod
from typing import Any

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.formula_table import formula_table
from noisy_ea.model.keys import KEYS, NUMBERS, OWNERS
from noisy_ea.model.problems import NAMES, takes_k
from noisy_ea.model.setting import ONLY_BUILT_IN_NEED, Setting, short
from noisy_ea.study.code import file_of
from noisy_ea.study.document import Document, Keys
from noisy_ea.study.labels import as_label
from noisy_ea.study.model import Curve, Point, budget_from, default_budget
from noisy_ea.support.errors import InputError

IN_FILE = {key: key for key in KEYS} | {"n": "sizes"}
MAX_BUDGET = 10**18


class Sweep:
    """All combinations of the values that a study gives one algorithm.

    It can be counted without being expanded, so that a huge study is refused quickly.
    """

    def __init__(
        self,
        document: Document,
        config: dict,
        experiment: str,
        algorithm: str,
        sources: Mapping[str, bytes],
    ) -> None:
        self.document, self.experiment, self.algorithm = document, experiment, algorithm
        self.entry = config["experiments"][experiment]
        self.own = self.entry["algorithms"][algorithm]
        self.runs = 0 if self.entry["exact_only"] else self.entry["runs"]
        self.code = self.own.get("code")
        self._source = sources[file_of(self.code)] if self.code else None
        self.values: dict[str, list] = {}
        for key, name in IN_FILE.items():
            given = self.own.get(name, self.entry.get(name))
            is_optional = self.code and key in ONLY_BUILT_IN_NEED
            if given is None and KEYS[key].required and not is_optional:
                raise document.missing(self.place(key), name)
            self.values[key] = given if isinstance(given, list) else [given]
        largest = config.get("max_size", float("inf"))
        self.values["n"] = sorted(n for n in self.values["n"] if n <= largest)
        formulas = {
            value for key in NUMBERS for value in self.values[key] if isinstance(value, str)
        }
        self._in_formulas = {name for text in formulas for name in Formula(text).variables}

    @property
    def count(self) -> int:
        """Return the number of combinations, before any that are equal are merged."""
        return prod(map(len, self.values.values()))

    def uses(self, key: str) -> bool:
        """Return whether the key has an effect on any of the sweep's settings."""
        choices = product(self.values["problem"], self.values["mutation"])
        return any(key not in self._idle(problem, mutation) for problem, mutation in choices)

    def curves(self, x: str) -> Iterator[Curve]:
        """Yield the curves along the key `x`. If `x` has no effect on one, it has no places yet."""
        label = self.label(self.own, *self.place(""), "label")
        for given in self._combinations(without=x):
            typed: dict[Point, tuple[Any, float]] = {}
            is_idle = x in self._idle(given["problem"], given["mutation"])
            for value in [None] if is_idle else self.values[x]:
                numbers = self._numbers(given | {x: value})
                point = self._point(self._setting(given | {x: value}, numbers))
                typed.setdefault(point, (value, numbers.get(x, 0)))
            points = tuple(sorted(typed, key=lambda point: typed[point][1]))
            along, places = zip(*(typed[point] for point in points), strict=True)
            yield Curve(self.algorithm, label, given, points, along, () if is_idle else places)

    def label(self, holder: dict, *keys: str) -> str | None:
        """Return the text at these keys as a label. `holder` is the mapping that may have it."""
        return as_label(holder.get(keys[-1]), self.entry.get("math"), self.document, keys)

    def _combinations(self, without: str) -> list[dict[str, Any]]:
        """Return all combinations of the values of the other keys than `without`.

        Combinations that differ only in a key that has no effect count once.
        """
        lists = {key: values for key, values in self.values.items() if key != without}
        distinct = {}
        for combination in product(*lists.values()):
            given = dict(zip(lists, combination, strict=True))
            given |= dict.fromkeys(self._idle(given["problem"], given["mutation"]) - {without})
            distinct[tuple(given.values())] = given
        return list(distinct.values())

    def _idle(self, problem: str, mutation: str) -> set[str]:
        """Return the keys that have no effect with this problem and this mutation."""
        idle = {key for key, owner in OWNERS.items() if mutation != owner}
        if not takes_k(problem):
            idle.add("k")
        idle |= {key for key in ("start_distance", "lambda") if self.values[key] == [None]}
        return idle - self._in_formulas

    def _numbers(self, given: dict[str, Any]) -> dict[str, float]:
        """Evaluate the formulas of one combination, each with the values of those before it."""
        numbers = {"n": given["n"]}
        for key in (key for key in NUMBERS if given[key] is not None):
            try:
                numbers[key] = Formula(str(given[key]))(**numbers)
            except InputError as error:
                problem = f"{error} at n = {short(given['n'])}"
                raise self.document.error(self.place(key), problem) from None
        return numbers

    def _setting(self, given: dict[str, Any], numbers: dict[str, float]) -> Setting:
        """Build a setting, or raise an error that points at the line of the wrong value."""
        foreign = {key: None for key, owner in OWNERS.items() if given["mutation"] != owner}
        try:
            return Setting.from_columns(given | numbers | foreign | {"code": self.code})
        except InputError as error:
            key = str(error.key)
            problem = str(error).removeprefix(f"{key} ")
            if key in NUMBERS and "whole number" in problem:
                problem += f" (at n = {short(given['n'])})"
                problem += _advice(key, given[key], numbers[key])
            raise self.document.error(self.place(key), problem) from None

    def _point(self, setting: Setting) -> Point:
        """Build the setting's point, with its runs and its budget."""
        if self.entry["exact_only"] and not setting.has_exact_mean:
            raise self.document.error(
                self.place(""),
                f"has no exact values, which need {setting.lacks}; remove exact_only",
            )
        traced = self.entry["trace"] and self.runs > 0
        if traced and setting.problem not in NAMES:
            self._check_targets(setting)
        return Point(
            self.experiment,
            self.algorithm,
            setting,
            self.runs,
            self._budget(setting),
            traced,
            shows_success=self.entry["y"] in ("success", "ecdf"),
            shows_fitness=self.entry["y"] == "fitness",
            source=self._source,
        )

    def _budget(self, setting: Setting) -> int | None:
        """Return the evaluations after which a run of the setting is stopped, or None."""
        if "max_evaluations" not in self.entry:
            # Without re-evaluation, OneMax gets the default budget even if it has an exact value.
            # Under noise a rare run is stuck, and the budget is part of the name of stored runs.
            keeps_value = setting.has_banded_chain and not setting.reevaluate
            needs_budget = self.runs > 0 and (keeps_value or not setting.has_chain)
            needs_end = self.entry["y"] == "fitness"  # Its curve runs up to the budget.
            return default_budget(setting) if needs_budget or needs_end else None
        place: Keys = "experiments", self.experiment, "max_evaluations"
        if place[-1:] in self.document.places:  # The key at the top of the study wins.
            place = place[-1:]
        where = f"for {self.algorithm} at n = {short(setting.n)}"
        try:
            budget = budget_from(self.entry["max_evaluations"], setting)
        except InputError as error:
            raise self.document.error(place, f"{error} {where}") from None
        if not 1 <= budget <= MAX_BUDGET:
            raise self.document.error(place, f"must be from 1 to 1e18, not {short(budget)} {where}")
        return budget

    def _check_targets(self, setting: Setting) -> None:
        """Refuse to trace a formula that has two values which are equal as floats."""
        table = formula_table(setting.problem, setting.n, setting.k)
        for rank, (lower, higher) in enumerate(pairwise(map(float, table.shown))):
            if lower >= higher:
                problem = f"has {table.indistinct(rank)} that a trace cannot tell apart"
                raise self.document.error(self.place("problem"), problem)

    def place(self, key: str) -> Keys:
        """Return a key's path in the document, or where it would usually stand if it is missing.

        For an empty key, return the path of the algorithm.
        """
        name, experiment = IN_FILE.get(key, ""), ("experiments", self.experiment)
        algorithm = (*experiment, "algorithms", self.algorithm)
        if name in self.own or (name not in self.entry and key in ("selection", "lambda")):
            return (*algorithm, name)
        return (*experiment, name) if name else algorithm


def _advice(key: str, typed: Any, value: float) -> str:
    """Suggest how to make the value of a key a whole number."""
    if key == "start_distance":
        return f"; try floor({typed})" if isinstance(typed, str) and value != int(value) else ""
    if "n" in str(typed):
        return f"; try max(1, floor({typed}))"
    return "" if key == "k" else "; try 10"
