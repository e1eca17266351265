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
    """Return the user's labels, with our title if they give none."""
    if experiment.wording.title is None and titled:
        return experiment.wording._replace(title=_title(experiment, curves))
    return experiment.wording


def _title(experiment: Experiment, curves: list[Curve]) -> str:
    shared = _shared(curves)
    instance = _statements(curves, INSTANCE)
    # If the legend or the axis names a noise, "no noise" would contradict it, and q = 0 does not.
    has_one_noise = all(key in shared for key in NOISE)
    if has_one_noise and all(point.setting.is_noise_free for point in experiment.points):
        instance = [*_statements(curves, PROBLEM), "no noise"]
    if experiment.budget:
        budget = cell(experiment.budget, EVALUATIONS).replace(",", "{,}")
        instance.append(f"budget ${number_in_tex(budget)}$")
    elif experiment.budget_formula:
        instance.append(f"budget {formula_in_tex(experiment.budget_formula, curves)}")
    parts = instance, [*_algorithm(curves), *_statements(curves, OPERATORS)]
    return "; ".join(", ".join(part) for part in parts if part)


def _shared(curves: list[Curve]) -> dict[str, Any]:
    """Return the keys that have one value in all curves. The axis's key is never among them."""
    others = varying(curves)
    return {
        k: value for k, value in curves[0].given.items() if k not in others and value is not None
    }


def _algorithm(curves: list[Curve]) -> list[str]:
    """Return the parts of the title on the algorithm, such as (1+λ) EA and λ = 8."""
    kinds = [kind_of(curve) for curve in curves]
    kind, open_keys = kinds[0]
    if any(other != kind for other, _ in kinds):
        return _statements(curves, ("mu", "lambda"))
    name = figure_text(kind) if curves[0].code else kind_in_tex(kind)
    return [name, *_statements(curves, tuple(open_keys))]


def _statements(curves: list[Curve], keys: tuple[str, ...]) -> list[str]:
    """State each of these keys that is shared, and whose value does not go without saying."""
    shared = _shared(curves)
    unusual = [k for k in keys if k in shared and (k not in USUAL or shared[k] != USUAL[k])]
    return [statement(key, shared[key], curves) for key in unusual]
