"""Evaluate a formula without any rounding.

A value is a fraction, or a term such as ("log", 2) that stands for a real number. Two values count
as equal only if they are the same fraction or the same term. Otherwise `intervals.py` must separate
them, so that agreement in many digits is never mistaken for equality.
"""

import ast
import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from noisy_ea.model.arithmetic.intervals import (
    Term,
    UndecidedError,
    as_float,
    bracket,
    compare,
    has_extreme_part,
)

ZERO, ONE, HALF = Fraction(0), Fraction(1), Fraction(1, 2)
LARGEST, LARGEST_FLOAT = Fraction(10**300), Fraction(2**1024)
# A power with more bits than this is not multiplied out, and stays a term.
MOST_BITS = 2**13

Functions = Mapping[str, Callable[..., Term]]


def value_of_problem(node: ast.expr, variables: Mapping[str, Fraction]) -> Term:
    """Evaluate a fitness formula. Raise UndecidedError if a floor, ceil or round is in doubt."""
    return bounded(_evaluate(node, variables, FUNCTIONS | _roundings(floor)))


def value_of_key(node: ast.expr, variables: Mapping[str, Fraction]) -> Term:
    """Evaluate the formula of a key such as lambda.

    Unlike in a fitness formula, a value that agrees with a whole number to 1,200 digits is rounded
    as if it were that number, as in floor(exp(ln(n))).
    """
    return _evaluate(node, variables, FUNCTIONS | _roundings(_floor_or_on_it))


def as_number(a: Term) -> float:
    """Return the value as an int if it is whole, and otherwise as the nearest float."""
    below = _floor_or_on_it(a)
    return int(below) if _is_on(a, below) else as_float(a)


def _evaluate(node: ast.expr, variables: Mapping[str, Fraction], functions: Functions) -> Term:
    def of(part: ast.expr) -> Term:
        return _evaluate(part, variables, functions)

    match node:
        case ast.Name(name):
            return variables[name]
        case ast.UnaryOp(op, operand):
            return negative(of(operand)) if isinstance(op, ast.USub) else of(operand)
        case ast.BinOp(left, op, right):
            return OPERATORS[type(op)](of(left), of(right))
        case ast.Call(ast.Name(name), arguments):
            return functions[name](*map(of, arguments))
        case _:
            value = ast.literal_eval(node)
            return Fraction(repr(value) if isinstance(value, float) else value)


def _floor_or_on_it(a: Term) -> Fraction:
    """Round down, but take a value that cannot be told from a whole number for that number."""
    try:
        return floor(a)
    except UndecidedError:
        nearest = Fraction(round(bracket(a, 1 / 8)[0]))
        return nearest if _is_on(a, nearest) else floor(a)


def _is_on(a: Term, number: Fraction) -> bool:
    """Return whether the two agree to 1,200 digits.

    Raise UndecidedError if the term has a huge or tiny part, since such agreement then proves
    nothing.
    """
    try:
        return compare(a, number) == 0
    except UndecidedError:
        if has_extreme_part(a):
            raise
        return True


def _roundings(down: Callable[[Term], Fraction]) -> dict[str, Callable[..., Term]]:
    """Return floor, ceil and round, all built from one function that rounds down."""
    return {
        "floor": down,
        "ceil": lambda a: -down(negative(a)),
        "round": lambda a: down(add(a, HALF)),
    }


def add(a: Term, b: Term) -> Term:
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return a + b
    if ZERO in (a, b):
        return b if a == ZERO else a
    return "add", *sorted((a, b), key=hash)


def multiply(a: Term, b: Term) -> Term:
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return a * b
    if ZERO in (a, b):
        return ZERO
    if ONE in (a, b):
        return b if a == ONE else a
    return "mul", *sorted((a, b), key=hash)


def negative(a: Term) -> Term:
    return multiply(-ONE, a)


def subtract(a: Term, b: Term) -> Term:
    return ZERO if a == b else add(a, negative(b))


def divide(a: Term, b: Term) -> Term:
    """Return a / b. A quotient of logarithms, such as log2(8), becomes a fraction if it is one."""
    if not compare(b, ZERO):
        raise ZeroDivisionError
    match a, b:
        case _, Fraction() as divisor:
            return multiply(a, 1 / divisor)
        case ("log", Fraction() as x), ("log", Fraction() as base):
            guess = Fraction(bracket(("div", a, b), 2**-40)[0]).limit_denominator(64)
            if power(base, guess) == x:
                return guess
    if a == b:
        return ONE
    return ZERO if a == ZERO else ("div", a, b)


def power(base: Term, exponent: Term) -> Term:
    """Return base^exponent, as a fraction if it is one and is not too long."""
    sign, exponent = compare(base, ZERO), bounded(exponent, LARGEST_FLOAT)
    is_whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if (sign < 0 and not is_whole) or (sign == 0 and compare(exponent, ZERO) < 0):
        raise ValueError
    if exponent == ZERO:
        return ONE
    if base in (ZERO, ONE) or exponent == ONE:
        return base
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        root = _root(base, exponent.denominator)
        if root and (_bits(root) - 1) * abs(exponent.numerator) <= MOST_BITS:
            return root**exponent.numerator
    return "pow", base, exponent


def _root(value: Fraction, degree: int) -> Fraction | None:
    """Return the root of this degree if it is a fraction, and otherwise None."""
    if degree == 1:
        return value
    if degree > _bits(value):
        return None
    root = Fraction(*(_whole_root(part, degree) for part in value.as_integer_ratio()))
    return root if root**degree == value else None


def _whole_root(number: int, degree: int) -> int:
    """Return the root of this degree, rounded down, by Newton's method."""
    root = 1 << -(-number.bit_length() // degree)
    while (better := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = better
    return root


def _bits(value: Fraction) -> int:
    return max(part.bit_length() for part in value.as_integer_ratio())


def ln(a: Term) -> Term:
    if compare(a, ZERO) <= 0:
        raise ValueError
    return ZERO if a == ONE else ("log", a)


def floor(a: Term) -> Fraction:
    if isinstance(a, Fraction):
        return Fraction(math.floor(a))
    candidate = Fraction(math.floor(bracket(bounded(a, LARGEST_FLOAT), 1)[1]))
    return candidate if compare(a, candidate) >= 0 else candidate - 1


def bounded(a: Term, most: Fraction = LARGEST) -> Term:
    """Return the value, or raise OverflowError if its magnitude exceeds `most`."""
    if compare(a, most) > 0 or compare(a, -most) < 0:
        raise OverflowError
    return a


OPERATORS: Mapping[type, Callable[[Term, Term], Term]] = {
    ast.Add: add,
    ast.Sub: subtract,
    ast.Mult: multiply,
    ast.Div: divide,
    ast.Pow: power,
}
FUNCTIONS: dict[str, Callable[..., Term]] = {
    "ln": ln,
    "log2": lambda a: divide(ln(a), ln(Fraction(2))),
    "log10": lambda a: divide(ln(a), ln(Fraction(10))),
    "sqrt": lambda a: power(a, HALF),
    "exp": lambda a: ONE if a == ZERO else ("exp", bounded(a)),
    "abs": lambda a: negative(a) if compare(a, ZERO) < 0 else a,
    "min": lambda a, b: a if compare(a, b) <= 0 else b,
    "max": lambda a, b: a if compare(a, b) >= 0 else b,
}
