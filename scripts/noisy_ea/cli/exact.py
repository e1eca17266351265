"""The output of `noisy-ea exact`, as text or as JSON."""

import json
import math
from dataclasses import asdict
from typing import NamedTuple

from noisy_ea.exact.solver import exact_drift, exact_runtime, exact_success
from noisy_ea.model.setting import SECOND_EVALUATION, Setting
from noisy_ea.model.traps import never_ends
from noisy_ea.support.errors import InputError
from noisy_ea.theory.runtime_formula import formula_iterations, has_formula


class Answer(NamedTuple):
    """Everything that the command prints about one setting."""

    setting: Setting
    moments: dict[str, float]
    method: str
    drift: list[float]
    formula: float | None
    no_formula: str | None  # Why the formula has no value, although it covers such settings.
    success: float | None

    def as_json(self) -> str:
        moments = {key: _finite(value) for key, value in self.moments.items()}
        answer = self.setting.columns() | moments
        answer["beyond_floating_point"] = any(map(math.isinf, self.moments.values()))
        if self.drift:
            answer["drift"] = self.drift
        answer["method"] = self.method
        if self.formula is not None:
            answer["formula_iterations"] = _finite(self.formula)
        if self.no_formula:
            answer |= {"formula_iterations": None, "no_formula": self.no_formula}
        if self.success is not None:
            answer["success"] = self.success
        return json.dumps(answer)

    def as_text(self) -> str:
        lines = {key.replace("_", " "): _number(value) for key, value in self.moments.items()}
        if math.isinf(self.moments["mean_iterations"]) and never_ends(self.setting):
            lines = dict.fromkeys(lines, "infinite")
        lines |= {
            f"drift at {distance}": _number(value) for distance, value in enumerate(self.drift)
        }
        lines["method"] = self.method
        if self.formula is not None:
            lines["formula"] = f"{_number(self.formula, 7)} iterations{self._reservation()}"
        if self.no_formula:
            lines["formula"] = f"none: {self.no_formula}"
        if self.success is not None:
            lines["success"] = _number(self.success)
        if self.setting.reevaluates_without_noise:
            lines["note"] = SECOND_EVALUATION
        return "\n".join(f"{name:<16} {text}" for name, text in lines.items())

    def _reservation(self) -> str:
        """Return a caveat to append to the formula's value, or an empty text if none applies."""
        setting = self.setting
        no_clean_copy = setting.lam * math.log(-math.expm1(-setting.chi - setting.q))
        can_lose = setting.q > 0 or not setting.parents_compete
        if can_lose and no_clean_copy > -math.log(setting.n):
            return ", but λ is below the threshold from which it holds"
        if (setting.chi + setting.q) ** 2 > setting.n:
            return ", but it holds only while (χ + q)² is small beside n"
        return ", until the optimum is accepted" if setting.stops_when_sampled else ""


def answer_for(setting: Setting, with_drift: bool, budget: float | None) -> Answer:
    """Solve the setting, and add the drift and the chance of success if they are asked for."""
    success = None if budget is None else exact_success(setting, budget)
    drift = exact_drift(setting).tolist() if with_drift else []
    moments = asdict(exact_runtime(setting))
    method = moments.pop("method")
    formula, no_formula = None, None
    if has_formula(setting):
        try:
            formula = formula_iterations(setting)
        except InputError as error:
            no_formula = str(error)
    return Answer(setting, moments, method, drift, formula, no_formula, success)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _number(value: float, digits: int = 10) -> str:
    if math.isnan(value):
        return "not known: its error cannot be bounded"
    return (
        f"{value:.{digits}g}" if math.isfinite(value) else "beyond floating point (above 1.8e308)"
    )
