"""A figure's default title, which states what all its series have in common."""

from typing import Any

from noisy_ea.model.keys import KEYS, PLAIN
from noisy_ea.render.labels import (
    IN_KIND,
    formula_in_tex,
    kind_in_tex,
    kind_of,
    number_in_tex,
    statement,
    varying,
)
from noisy_ea.render.numbers import EVALUATIONS, cell
from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Curve, Experiment, Wording

# These go without saying.
USUAL = PLAIN | {"chi": 1, "stop": "accepted"}
PROBLEM, NOISE = ("problem", "k", "n", "start_distance"), ("noise", "q", "p")
INSTANCE = (*PROBLEM, *NOISE)
_FIRST = ("mutation", "chi", "beta", "samples", "reevaluate", "stop")
OPERATORS = (*_FIRST, *(key for key in KEYS if key not in (*_FIRST, *INSTANCE, *IN_KIND)))


def wording_of(experiment: Experiment, curves: list[Curve], titled: bool = True) -> Wording:
    """Return the user's texts in matplotlib's notation, with our title if they give none."""
    typed = Wording(*(text and figure_text(text) for text in experiment.wording))
    if typed.title is None and titled:
        return typed._replace(title=_title(experiment, curves))
    return typed


def _title(experiment: Experiment, curves: list[Curve]) -> str:
    shared = _shared(curves)
    instance = _statements(shared, INSTANCE)
    # If the legend or the axis names a noise, "no noise" would contradict it, and q = 0 does not.
    has_one_noise = all(key in shared for key in NOISE)
    if has_one_noise and all(point.setting.is_noise_free for point in experiment.points):
        instance = [*_statements(shared, PROBLEM), "no noise"]
    if experiment.budget:
        budget = cell(experiment.budget, EVALUATIONS).replace(",", "{,}")
        instance.append(f"budget ${number_in_tex(budget)}$")
    elif experiment.budget_formula:
        instance.append(f"budget {formula_in_tex(experiment.budget_formula)}")
    parts = instance, [*_algorithm(curves, shared), *_statements(shared, OPERATORS)]
    return "; ".join(", ".join(part) for part in parts if part)


def _shared(curves: list[Curve]) -> dict[str, Any]:
    """Return the keys that have one value in all curves. The axis's key is never among them."""
    others = varying(curves)
    return {
        k: value for k, value in curves[0].given.items() if k not in others and value is not None
    }


def _algorithm(curves: list[Curve], shared: dict[str, Any]) -> list[str]:
    """Return the parts of the title on the algorithm, such as (1+λ) EA and λ = 8."""
    kinds = [kind_of(curve.given) for curve in curves]
    kind, open_keys = kinds[0]
    if any(other != kind for other, _ in kinds):
        return _statements(shared, ("mu", "lambda"))
    return [kind_in_tex(kind), *_statements(shared, tuple(open_keys))]


def _statements(shared: dict[str, Any], keys: tuple[str, ...]) -> list[str]:
    """State each of these keys that is shared, and whose value does not go without saying."""
    unusual = [k for k in keys if k in shared and (k not in USUAL or shared[k] != USUAL[k])]
    return [statement(key, shared[key]) for key in unusual]
