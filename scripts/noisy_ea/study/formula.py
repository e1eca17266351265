"""Arithmetic such as floor(14 * ln(n)) or 2^10. The syntax tree is walked, never executed."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from noisy_ea.errors import InputError

MAX_LENGTH = 200
LAMBDA_VARIABLES = ("n", "chi", "q")
TYPOGRAPHY = str.maketrans({"^": "**", "×": "*", "·": "*", "−": "-"})


def snap(value: float) -> float:
    """Undo rounding around whole numbers, so that floor(1000^(1/3)) is 10 and not 9."""
    return round(value) if math.isclose(value, round(value), rel_tol=1e-14) else value


OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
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
    "sqrt": math.sqrt,
    "exp": math.exp,
    "min": min,
    "max": max,
}


@dataclass(frozen=True)
class Formula:
    text: str  # In one spelling, whichever way it was typed.

    @classmethod
    def parse(cls, typed: str, variables: Collection[str] = LAMBDA_VARIABLES) -> "Formula":
        if len(typed) > MAX_LENGTH:
            raise InputError(f"is longer than {MAX_LENGTH} characters")
        if re.fullmatch(r"[-+]?[\d.]*\d,\d[\d,.eE+-]*", typed.strip()):
            raise InputError(
                f"has a comma in {typed!r}: write decimals with a point, thousands without a "
                "separator, and lists in [brackets]"
            )
        text = re.sub(r"\blog\b", "ln", " ".join(typed.lower().translate(TYPOGRAPHY).split()))
        text = re.sub(r"(?<![\w.])0+(?=\d)", "", text)  # Python refuses leading zeros.
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(text, mode="eval").body
        except (SyntaxError, ValueError):
            raise InputError(f"cannot be read: {typed!r} is not a number or a formula") from None
        _check(tree, variables)
        return cls(ast.unparse(tree))

    @property
    def tree(self) -> ast.expr:
        return ast.parse(self.text, mode="eval").body

    def __call__(self, **variables: float) -> float:
        try:
            return snap(_evaluate(self.tree, variables))
        except (ArithmeticError, ValueError):
            raise InputError(f"has no finite value: {self.text}") from None


def _check(node: ast.expr, variables: Collection[str]) -> None:
    parts: list[ast.expr]
    match node:
        case ast.Constant(value) if type(value) in (int, float):
            parts = []
        case ast.Name(name) if name in variables:
            parts = []
        case ast.UnaryOp(op, operand) if type(op) in OPERATORS:
            parts = [operand]
        case ast.BinOp(left, op, right) if type(op) in OPERATORS:
            parts = [left, right]
        case ast.Call(ast.Name(name), parts, []) if name in FUNCTIONS:
            wanted = 2 if name in ("min", "max") else 1
            if len(parts) != wanted:
                raise InputError(f"gives {name} {len(parts)} arguments, but it takes {wanted}")
        case _ if not variables:
            raise InputError(f"must be a number, not {ast.unparse(node)!r}")
        case _:
            known = ", ".join(["numbers", *variables, "+ - * / ^", *FUNCTIONS])
            raise InputError(f"cannot use {ast.unparse(node)!r}: a formula has {known}")
    for part in parts:
        _check(part, variables)


def _evaluate(node: ast.expr, variables: Mapping[str, float]) -> float:
    match node:
        case ast.Name(name):
            return variables[name]
        case ast.UnaryOp(op, operand):
            return OPERATORS[type(op)](_evaluate(operand, variables))
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](_evaluate(left, variables), _evaluate(right, variables))
        case ast.Call(ast.Name(name), arguments):
            return FUNCTIONS[name](*(_evaluate(argument, variables) for argument in arguments))
        case _:
            return ast.literal_eval(node)
