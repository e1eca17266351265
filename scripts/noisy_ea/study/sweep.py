"""An experiment's lists and formulas, expanded to curves of settings."""

from collections.abc import Iterator
from itertools import product
from math import prod
from typing import Any

from noisy_ea.errors import InputError
from noisy_ea.setting import KEYS, Setting, short
from noisy_ea.study.document import Document, Keys
from noisy_ea.study.formula import VARIABLES, Formula
from noisy_ea.study.model import Curve, Experiment, Point, default_budget

IN_FILE = {key: key for key in KEYS} | {"n": "sizes"}


class Sweep:
    """All combinations of one algorithm's values. It can be counted without being expanded."""

    def __init__(self, document: Document, config: dict, experiment: str, algorithm: str) -> None:
        self.document, self.experiment, self.algorithm = document, experiment, algorithm
        self.entry = config["experiments"][experiment]
        self.own = self.entry["algorithms"][algorithm]
        self.runs = 0 if self.entry["exact_only"] else self.entry["runs"]
        self.values: dict[str, list] = {}
        for key, name in IN_FILE.items():
            if (given := self.own.get(name, self.entry.get(name))) is None:
                raise document.missing(self._place(key), name)
            self.values[key] = given if isinstance(given, list) else [given]
        largest = config.get("max_size", float("inf"))
        self.values["n"] = sorted(n for n in self.values["n"] if n <= largest)

    @property
    def count(self) -> int:
        return prod(map(len, self.values.values()))

    def curves(self, x: str) -> Iterator[Curve]:
        others = {key: values for key, values in self.values.items() if key != x}
        for combination in product(*others.values()):
            given = dict(zip(others, combination, strict=True))
            typed: dict[Point, Any] = {}
            for value in self.values[x]:
                typed.setdefault(self._point(given | {x: value}), value)
            points = tuple(sorted(typed, key=lambda point: point.setting.all_columns()[x]))
            along = tuple(typed[point] for point in points)
            yield Curve(self.algorithm, self.own.get("label"), given, points, along)

    def _point(self, given: dict[str, Any]) -> Point:
        setting = self._setting(given)
        if self.entry["exact_only"] and not setting.has_chain:
            problem = "has no exact values, which need OneMax, mu = 1, samples = 1, reevaluate and"
            raise self.document.error(
                self._place(""), f"{problem} noise that flips bits; remove exact_only"
            )
        budget = self.entry.get("max_evaluations")
        if budget is None and not setting.has_chain:
            budget = default_budget(setting)
        traced = self.entry["trace"] and self.runs > 0
        return Point(self.experiment, self.algorithm, setting, self.runs, budget, traced)

    def _setting(self, given: dict[str, Any]) -> Setting:
        numbers, where = {"n": given["n"]}, f"at n = {short(given['n'])}"
        for key in VARIABLES:
            try:
                numbers[key] = Formula(str(given[key]))(**numbers)
            except InputError as error:
                raise self.document.error(self._place(key), f"{error} {where}") from None
        try:
            return Setting(*((given | numbers)[key] for key in KEYS))
        except InputError as error:
            key = str(error.key)
            problem = str(error).removeprefix(f"{key} ")
            if key in VARIABLES and "whole number" in problem:
                fix = f"max(1, floor({given[key]}))" if "n" in str(given[key]) else "10"
                problem = f"{problem} ({where}); try {fix}"
            raise self.document.error(self._place(key), problem) from None

    def _place(self, key: str) -> Keys:
        """Where the key stands, or where it usually would; for no key, the algorithm."""
        name, experiment = IN_FILE.get(key, ""), ("experiments", self.experiment)
        algorithm = (*experiment, "algorithms", self.algorithm)
        if name in self.own or (name not in self.entry and key in ("selection", "lambda")):
            return (*algorithm, name)
        return (*experiment, name) if name else algorithm


def expand(sweeps: list[Sweep]) -> Experiment:
    """The experiment of these algorithms."""
    entry = sweeps[0].entry
    x = entry.get("x") or _default_axis(sweeps)
    curves = tuple(curve for sweep in sweeps for curve in sweep.curves(x))
    return Experiment(sweeps[0].experiment, entry["plot"], x, curves)


def _default_axis(sweeps: list[Sweep]) -> str:
    if len({n for sweep in sweeps for n in sweep.values["n"]}) > 1:
        return "n"
    in_order = ("n", "q", "lambda", "chi", "mu", "samples")  # The first of equals wins.
    return max(in_order, key=lambda key: max(len(sweep.values[key]) for sweep in sweeps))
