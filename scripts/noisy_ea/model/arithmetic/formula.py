"""Formulas such as floor(14 * ln(n)) or 2^10. Their syntax tree is walked, and never executed."""

import ast
import math
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from noisy_ea.model.arithmetic import exact
from noisy_ea.model.arithmetic.floats import FUNCTIONS, OPERATORS, estimate, plain_value, snap
from noisy_ea.model.arithmetic.intervals import UndecidedError
from noisy_ea.model.keys import NUMBERS
from noisy_ea.support.errors import InputError

MAX_LENGTH = 200
# What each key's formula may use.
VARIABLES = {key: ("n", *NUMBERS[:place]) for place, key in enumerate(NUMBERS)} | {
    "start_distance": ("n", "k"),
    "normalise": ("n", *NUMBERS),
    "max_evaluations": ("n", *NUMBERS),
    "problem": ("ones", "n", "k"),
}
GREEK = {"λ": "lambda", "χ": "chi", "μ": "mu", "β": "beta"}
# A float is kept if its relative error is below this, which is the solvers' accuracy. The value
# enters the seeds of the runs, so replacing it without need would change stored studies.
TOLERANCE = 1e-9
TYPOGRAPHY = str.maketrans({"^": "**", "×": "*", "·": "*", "−": "-"})
SOURCE = "<formula>"

# Python warns of such text as 1if. The filter stays on: `catch_warnings` is not safe in threads.
warnings.filterwarnings("ignore", module=SOURCE)


@dataclass(frozen=True)
class Formula:
    """A validated formula. Call it with the values of its variables to evaluate it."""

    text: str  # The standard spelling, whichever way it was typed.

    @classmethod
    def parse(cls, typed: str, variables: Collection[str] = ("n", *NUMBERS)) -> "Formula":
        """Read a formula that may use these variables, or raise InputError."""
        # Neither spaces nor the digits of a large size count, so a formula's own text reads back.
        length = len("".join(typed.split()).replace("**", "^"))
        if length > MAX_LENGTH * (2 if typed.isdecimal() else 1):
            raise InputError(f"is longer than {MAX_LENGTH} characters")
        if re.fullmatch(r"[-+]?[\d.]*\d,\d[\d,.eE+-]*", typed.strip()):
            raise InputError(
                f"has a comma in {typed!r}: write decimals with a point, thousands without a "
                "separator, and lists in [brackets]"
            )
        text = re.sub(r"\blog\b", "ln", " ".join(typed.lower().translate(TYPOGRAPHY).split()))
        text = re.sub(r"(?<![\w.])0+(?=\d)", "", text)  # Python refuses leading zeros.
        try:
            tree = _tree(text)
        except (SyntaxError, ValueError):
            raise InputError(f"cannot be read: {typed!r} is not a number or a formula") from None
        _check(tree, variables)
        return cls(ast.unparse(tree))

    @property
    def tree(self) -> ast.expr:
        return _tree(self.text)

    @property
    def variables(self) -> set[str]:
        """Return the names of the variables that the formula uses."""
        names = {node.id for node in ast.walk(self.tree) if isinstance(node, ast.Name)}
        return names - set(FUNCTIONS)

    def __call__(self, **variables: float) -> float:
        """Evaluate the formula in floats, or exactly if their rounding error is too large."""
        with self._refusing():
            value, error = estimate(self.tree, variables)
            if not error <= TOLERANCE * abs(value):
                true = _exactly(self.tree, variables)
                if not math.isclose(value, true, rel_tol=TOLERANCE):
                    return true
            return snap(value)

    def unchecked(self, **variables: float) -> float:
        """Evaluate the formula in floats, without checking the rounding error."""
        with self._refusing():
            return snap(plain_value(self.tree, variables))

    def as_seed(self) -> float:
        """Evaluate a formula without variables that gives a study's seed."""
        with self._refusing():
            return snap(plain_value(self.tree, {}, for_seed=True))

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        """Turn the errors of an evaluation into an InputError that shows the formula."""
        try:
            yield
        except KeyError as error:
            raise InputError(f"uses {error.args[0]}, which has no value") from None
        except UndecidedError as error:
            raise InputError(f"needs more than 1,200 digits to tell {error}: {self.text}") from None
        except (ArithmeticError, ValueError):
            raise InputError(f"has no finite value: {self.text}") from None


def _exactly(tree: ast.expr, variables: Mapping[str, float]) -> float:
    numbers = {k: Fraction(repr(v)) for k, v in variables.items() if type(v) in (int, float)}
    return exact.as_number(exact.value_of_key(tree, numbers))


@lru_cache(maxsize=1024)
def _tree(text: str) -> ast.expr:
    # Python reserves the word lambda.
    tree = ast.parse(re.sub(r"\blambda\b", "λ", text), SOURCE, mode="eval").body
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = GREEK.get(node.id, node.id)
    return tree


def _check(node: ast.expr, variables: Collection[str]) -> None:
    """Raise InputError unless the tree has only numbers, these variables and known operations."""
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
