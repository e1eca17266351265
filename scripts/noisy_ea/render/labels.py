"""The texts of legends, such as (1+λ) EA, λ = ⌊14 ln n⌋, in matplotlib's notation."""

import ast
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.keys import CHOICE_KEYS, KEYS
from noisy_ea.model.setting import short
from noisy_ea.render.text import figure_text
from noisy_ea.study.model import Curve, Experiment

ALGORITHMS = {
    "plus": r"$(1+\lambda)$ EA",
    "comma": r"$(1,\lambda)$ EA",
    "one_plus_one": "$(1+1)$ EA",
}
SYMBOLS = {name: key.tex for name, key in KEYS.items() if key.is_number} | {
    "ones": r"\mathrm{ones}"
}
# The keys behind a name such as (μ+1) EA.
IN_KIND = ("selection", "lambda", "mu")
# A longer formula is set as text, which can be wrapped.
LONGEST_FORMULA = 30
# A longer divisor would not fit along an axis.
LONGEST_DIVISOR = 24
BRACKETS = {
    "floor": r"\lfloor {}\rfloor",
    "ceil": r"\lceil {}\rceil",
    "sqrt": r"\sqrt{{{}}}",
    "abs": r"\left|{}\right|",
}
FUNCTIONS = {"log2": r"\log_2", "log10": r"\log_{10}", "round": r"\mathrm{round}"}
SIGNS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: r"\cdot ",
    ast.Div: "/",
    ast.USub: "-",
    ast.UAdd: "+",
}
BINDING = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.Pow: 3}


def series_labels(curves: list[Curve], whole: bool = False) -> list[str]:
    """Return a label for each curve that tells it apart from the others.

    With `whole`, each label also names the algorithm in full, for a figure that has no title.
    """
    labels = [_label(curve, curves, whole) for curve in curves]
    alike = defaultdict(list)
    for curve, label in zip(curves, labels, strict=True):
        alike[label].append(curve)
    return [
        ", ".join([label, *_differences(curve, alike[label])])
        for curve, label in zip(curves, labels, strict=True)
    ]


def _label(curve: Curve, among: list[Curve], whole: bool) -> str:
    """Return a curve's label or kind, followed by the keys in which it differs from the others.

    The name in the study file stands for a user's function. For a built-in algorithm, it appears
    only if there is nothing else to say.
    """
    names, keys = [], _in_use(among)
    if curve.label is not None:
        names = [curve.label]
        keys = _in_use([other for other in among if other.algorithm == curve.algorithm])
    elif "selection" in curve.given:
        kind, open_keys = kind_of(curve)
        if not whole:
            open_keys = [key for key in open_keys if key in varying(among)]
            # A key that only some series have, such as β, is not in the title, so name it here.
            # The exception is χ = 1, which a reader assumes.
            keys += [key for key in varying(among) if (key, curve.given[key]) != ("chi", 1)]
        elif curve.given.get("mutation", "standard") != "standard":  # "EA" alone would mislead.
            keys.append("mutation")
        keys = [*open_keys, *(key for key in keys if key not in IN_KIND)]
        if whole or len({kind_of(other)[0] for other in among}) > 1:
            names = [figure_text(curve.algorithm) if curve.code else kind_in_tex(kind)]
    stated = [key for key in dict.fromkeys(keys) if not _is_idle(key, curve.given[key])]
    parts = [*names, *(statement(key, curve.given[key], [curve]) for key in stated)]
    label = ", ".join(parts) if parts else figure_text(curve.algorithm)
    return f" {label}" if label.startswith("_") else label  # matplotlib would hide it.


def _differences(curve: Curve, alike: list[Curve]) -> list[str]:
    """Return what tells a curve apart from others that would get the same label."""
    twins = [other for other in alike if other.algorithm == curve.algorithm]
    name = [figure_text(curve.algorithm)] if len(twins) < len(alike) else []
    return [*name, *(statement(key, curve.given[key], [curve]) for key in varying(twins))]


def varying(curves: list[Curve]) -> list[str]:
    """Return the keys in which the curves differ."""
    return [key for key in curves[0].given if len({curve.given[key] for curve in curves}) > 1]


def _in_use(curves: list[Curve]) -> list[str]:
    """Return the keys that vary among the curves on which they have an effect."""
    return [key for key in varying(curves) if len(_values_in_use(curves, key)) > 1]


def _values_in_use(curves: list[Curve], key: str) -> set[Any]:
    return {curve.given[key] for curve in curves if not _is_idle(key, curve.given[key])}


def _is_idle(key: str, value: Any) -> bool:
    """Return whether the key has no effect. For start_distance, None means a uniform start."""
    return value is None and key != "start_distance"


def is_gaussian(curves: Sequence[Curve]) -> bool:
    """Return whether all the curves have Gaussian noise, whose strength q is known as σ."""
    return {point.setting.noise for curve in curves for point in curve.points} == {"gaussian"}


def symbols_of(curves: Sequence[Curve]) -> Mapping[str, str]:
    """Return the symbol in TeX that each key has on these curves."""
    return SYMBOLS | {"q": r"\sigma "} if is_gaussian(curves) else SYMBOLS


def statement(key: str, value: Any, curves: Sequence[Curve]) -> str:
    """Return a key's value on these curves in words or as an equation, such as "$q = 1$"."""
    if value is None and key == "selection":
        return "own code"
    if value is None:
        return "uniform start" if key == "start_distance" else f"no ${SYMBOLS[key]}$"
    if key in CHOICE_KEYS and value in KEYS[key].labels:
        return KEYS[key].labels[value]
    formula = Formula.parse(short(value) if isinstance(value, int) else str(value), SYMBOLS)
    symbols = symbols_of(curves)
    symbol = "f" if key == "problem" else symbols[key]
    if len(formula.text) > LONGEST_FORMULA:
        return f"${symbol}$ = {as_typed(formula.text)}"
    return f"${symbol} = {mathematics(formula.tree, symbols)}$"


def as_typed(formula: str) -> str:
    """Return a formula in the notation that users type, with ^ for a power."""
    return formula.replace(" ** ", "^").replace(" / ", "/")


def formula_in_tex(formula: Formula, curves: Sequence[Curve] = ()) -> str:
    """Return a formula as mathematics, or as plain text if it is too long for that."""
    if len(formula.text) > LONGEST_FORMULA:
        return as_typed(formula.text)
    return f"${mathematics(formula.tree, symbols_of(curves))}$"


def divided(quantity: str, experiment: Experiment) -> str:
    """Return an axis's label for a quantity that is divided by the experiment's `normalise`."""
    divisor = experiment.normalise
    if divisor is None or divisor.text == "1":
        return quantity
    if len(divisor.text) > LONGEST_DIVISOR:
        return f"{quantity}, normalised"
    return rf"{quantity} $/\,{mathematics(divisor.tree, symbols_of(experiment.curves), binding=3)}$"


def kind_of(curve: Curve) -> tuple[str, list[str]]:
    """Return the algorithm's notation, such as (μ+1), and the keys that it leaves as symbols.

    The notation of a user's function is its `code`.
    """
    if curve.code:
        unsaid = {"mu": (None, 1), "lambda": (None,)}
        return curve.code, [key for key in unsaid if curve.given.get(key) not in unsaid[key]]
    # Along the axis a key is not given, and may still be 1 at every point.
    settings, given = [point.setting for point in curve.points], curve.given
    sign = {"plus": "+", "comma": ","}[given["selection"]]
    parents = "1" if given.get("mu", max(s.mu for s in settings)) == 1 else "μ"
    has_one_offspring = given.get("lambda", max(s.lam for s in settings)) == 1
    offspring = "1" if has_one_offspring and sign == "+" else "λ"
    open_keys = [key for key, shown in (("mu", parents), ("lambda", offspring)) if shown != "1"]
    return f"({parents}{sign}{offspring})", [key for key in open_keys if key in given]


def kind_in_tex(kind: str) -> str:
    """Convert a notation such as (μ+1) to the label of that EA in TeX."""
    return "$" + kind.replace("μ", r"\mu").replace("λ", r"\lambda") + "$ EA"


def mathematics(node: ast.expr, symbols: Mapping[str, str] = SYMBOLS, binding: int = 0) -> str:
    """Return a formula in TeX, in parentheses if it binds less tightly than `binding`."""

    def part(child: ast.expr, binding: int = 0) -> str:
        return mathematics(child, symbols, binding)

    match node:
        case ast.Call(ast.Name(name), [argument]) if name in BRACKETS:
            return BRACKETS[name].format(part(argument))
        case ast.Call(ast.Name(name), arguments):
            function = FUNCTIONS.get(name, f"\\{name}")
            return f"{function}({', '.join(map(part, arguments))})"
        case ast.BinOp(left, ast.Pow(), right):
            own, shown = 3, f"{part(left, 4)}^{{{part(right)}}}"
        case ast.BinOp(left, op, right):
            own = BINDING[type(op)]
            shown = part(left, own) + SIGNS[type(op)] + part(right, own + 1)
        case ast.UnaryOp(op, operand):
            own, shown = 1, SIGNS[type(op)] + part(operand, 2)
        case ast.Name(name):
            return symbols[name]
        case _:
            shown = number_in_tex(ast.unparse(node))
            own = 2 if "^" in shown else 4
    return f"({shown})" if own < binding else shown


def number_in_tex(text: str) -> str:
    """Convert a number such as 1e-05 or 2^50+1 to TeX."""
    text = re.sub(r"\^(\d+)", r"^{\1}", text.replace("−", "-"))
    text = re.sub(r"e\+?(-?)0*(\d+)", r"\\cdot 10^{\1\2}", text)
    return text.removeprefix(r"1\cdot ")
