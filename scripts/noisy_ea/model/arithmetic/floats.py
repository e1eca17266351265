"""Evaluate a formula in floats, with a bound on the rounding error."""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from noisy_ea.model.arithmetic import exact

# Up to this n, a value within rounding of a whole number is that number. Stored runs rely on it.
LARGEST_N_IN_FLOATS = 2**24
# A float with more digits than this was computed, and not typed.
TYPED_DIGITS = 12
ROUNDINGS = ("floor", "ceil", "round")
LARGEST_EXACT = 2**53


def snap(value: float) -> float:
    """Round a value that is within 1e-14 of a whole number, so that floor(1000^(1/3)) is 10."""
    return round(value) if math.isclose(value, round(value), rel_tol=1e-14) else value


# Whole numbers stay exact: a float could not tell 10^30 from its neighbours.


def _power(base: float, exponent: float) -> float:
    rounded = math.pow(base, exponent)  # Also refuses what would overflow.
    return base**exponent if _whole(base, exponent) and exponent >= 0 else rounded


def _divide(left: float, right: float) -> float:
    return left // right if _whole(left, right) and left % right == 0 else left / right


def _root(value: float) -> float:
    if isinstance(value, int) and math.isqrt(value) ** 2 == value:
        return math.isqrt(value)
    return math.sqrt(value)


def _whole(*values: float) -> bool:
    return all(isinstance(value, int) for value in values)


OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: _divide,
    ast.Pow: _power,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "floor": lambda value: math.floor(snap(value)),
    "ceil": lambda value: math.ceil(snap(value)),
    "round": lambda value: math.floor(snap(value + 0.5)),
    "ln": math.log,
    "log2": math.log2,
    "log10": math.log10,
    "sqrt": _root,
    "exp": math.exp,
    "abs": abs,
    "min": min,
    "max": max,
}


class Estimate(NamedTuple):
    """A value that was computed in floats, and a bound on its error."""

    value: float
    error: float  # The true value is at most this far away.


def plain_value(node: ast.expr, variables: Mapping[str, float], for_seed: bool = False) -> float:
    """Evaluate the formula, without a bound on the error.

    With `for_seed`, powers, quotients and numbers such as 1e30 are computed in floats. That is less
    exact, but a seed must keep the value that it has in stored studies.
    """

    def values(*parts: ast.expr) -> list[float]:
        return [plain_value(part, variables, for_seed) for part in parts]

    match node:
        case ast.BinOp(left, ast.Pow() | ast.Div() as op, right) if for_seed:
            return OPERATORS[type(op)](*map(float, values(left, right)))
        case ast.Constant() if for_seed:
            return ast.literal_eval(node)
        case ast.Name() | ast.Constant():
            return _leaf(node, variables)
    function, operands = _operation(node)
    return function(*values(*operands))


def estimate(node: ast.expr, variables: Mapping[str, float]) -> Estimate:
    """Evaluate the formula, and bound how far rounding may have moved the value."""
    if isinstance(node, ast.Name | ast.Constant):
        value = _leaf(node, variables)
        return Estimate(value, 0 if value == int(value) else math.ulp(value))
    function, parts = _operation(node)
    operands = [estimate(part, variables) for part in parts]
    if _is_close_rounding(node, operands[0].value, variables):
        typed = {name: Fraction(repr(v)) for name, v in variables.items() if _is_typed(v)}
        with suppress(KeyError):  # It uses a variable that is itself rounded.
            return Estimate(int(exact.floor(exact.value_of_key(node, typed))), 0)
    return _applied(function, operands)


def _leaf(node: ast.Name | ast.Constant, variables: Mapping[str, float]) -> float:
    if isinstance(node, ast.Name):
        return variables[node.id]
    value = ast.literal_eval(node)
    return int(Decimal(repr(value))) if value > LARGEST_EXACT else value


def _operation(node: ast.expr) -> tuple[Callable[..., float], Sequence[ast.expr]]:
    match node:
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)], [operand]
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)], [left, right]
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name], arguments
    raise ValueError(f"{ast.unparse(node)} is no arithmetic")


def _applied(function: Callable[..., float], operands: list[Estimate]) -> Estimate:
    """Apply a function to estimates, and bound the result's error.

    Each function is monotone in each operand, so it suffices to try the ends of the operands'
    ranges.
    """
    value = function(*(operand.value for operand in operands))
    is_float = isinstance(value, float)
    ranges = []
    for middle, error in operands:
        if is_float and abs(middle) > LARGEST_EXACT:  # It was rounded to a float on the way.
            error += math.ulp(middle)
        ranges.append((middle - error, middle + error) if error else (middle,))
    try:
        moved = max(abs(function(*ends) - value) for ends in product(*ranges))
    except (ArithmeticError, ValueError):
        moved = math.inf
    return Estimate(value, moved + math.ulp(value) if is_float else moved)


def _is_close_rounding(node: ast.expr, argument: float, variables: Mapping[str, float]) -> bool:
    """Return whether the node is a floor, ceil or round that floats may get wrong at a large n."""
    if not (isinstance(node, ast.Call) and ast.unparse(node.func) in ROUNDINGS):
        return False
    is_close = math.isclose(2 * argument, round(2 * argument), rel_tol=1e-9, abs_tol=1e-9)
    return is_close and variables.get("n", math.inf) > LARGEST_N_IN_FLOATS


def _is_typed(value: object) -> bool:
    """Return whether the number has so few digits that it was typed, and not computed."""
    if isinstance(value, float):
        return float(f"{value:.{TYPED_DIGITS}g}") == value
    return type(value) is int
