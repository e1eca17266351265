"""Compare real numbers by interval arithmetic, raising the precision until the answer is sure."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

# A fraction, or mpmath's name of an operation followed by the terms that it takes.
Term = Fraction | tuple[Any, ...]

# The precisions to try, in bits. The last is about 1,200 decimal digits.
PRECISIONS = (256, 1024, 4096)
# mpmath's bounds for exp, ln and powers can miss by a few of their last bits (mpmath's issue 1181).
# So they are computed with this many more bits, and then widened by all of those.
GUARD_BITS = 32
# A term that is made of numbers within 2^±EXTREME is unlikely to cancel to 1,200 digits by chance.
EXTREME = 1100


class UndecidedError(Exception):
    """Even the highest precision does not decide the question."""


@cache
def _mp() -> Any:
    """Import mpmath's low-level library. That is put off, since only irrational values need it."""
    from mpmath import libmp

    return libmp


def compare(a: Term, b: Term) -> int:
    """Return the sign of a − b, or raise UndecidedError."""
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return (a > b) - (a < b)
    if a == b:
        return 0
    for (a_low, a_high), (b_low, b_high) in zip(_narrowing(a), _narrowing(b), strict=True):
        if _mp().mpf_gt(a_low, b_high):
            return 1
        if _mp().mpf_lt(a_high, b_low):
            return -1
    raise UndecidedError(f"{as_float(a):.6g} from {as_float(b):.6g}")


def bracket(a: Term, width: float) -> tuple[Fraction, Fraction]:
    """Return two fractions that enclose the value and are less than `width` apart."""
    unit = Fraction(width) / 4
    for low, high in _narrowing(("mul", a, 1 / unit)):
        if _mp().mpf_lt(_mp().mpf_sub(high, low, 64), _mp().fone):
            return _mp().to_int(low, "f") * unit, _mp().to_int(high, "c") * unit
    raise UndecidedError(f"the last digits of {as_float(a):.6g}")


def magnitude(positive: Term) -> int:
    """Return an exponent e such that 2^e is a little below this positive value."""
    for low, _ in _narrowing(positive):
        if _mp().mpf_gt(low, _mp().fzero):
            return int(_mp().mpf_frexp(low)[1]) - 2
    raise UndecidedError(f"{as_float(positive):.6g} from 0")


def as_float(a: Term) -> float:
    for bounds in _narrowing(a):
        low, high = (_mp().to_float(bound, rnd="n") for bound in bounds)
        if math.isclose(low, high, rel_tol=1e-15):
            break
    return float(low)


def has_extreme_part(a: Term) -> bool:
    """Return whether the term or any part of it is huge, or is tiny without being 0."""
    for bound in _interval(a, PRECISIONS[0]):
        is_tiny = abs(_mp().to_float(_mp().mpf_shift(bound, EXTREME))) < 1
        is_huge = abs(_mp().to_float(_mp().mpf_shift(bound, -EXTREME))) > 1
        if is_huge or (is_tiny and bound != _mp().fzero):
            return True
    return not isinstance(a, Fraction) and any(map(has_extreme_part, a[1:]))


def _narrowing(a: Term) -> Iterator[Any]:
    """Yield ever narrower intervals around the value, one for each precision."""
    return (_interval(a, bits) for bits in PRECISIONS)


@lru_cache(maxsize=2**17)
def _interval(a: Term, bits: int) -> Any:
    """Return an interval around the value, computed with this many bits."""
    if isinstance(a, Fraction):
        return tuple(_mp().from_rational(*a.as_integer_ratio(), bits, way) for way in "fc")
    name, *operands = a
    if name == "pow" and not (isinstance(a[2], Fraction) and a[2].denominator == 1):
        # mpmath does the same, but would not allow for the error of its logarithm.
        return _interval(("exp", ("mul", ("log", a[1]), a[2])), bits)
    bounds = [_interval(operand, bits) for operand in operands]
    try:
        if name == "pow":
            return _widened(_mp().mpi_pow_int(bounds[0], int(a[2]), bits + GUARD_BITS), bits)
        operation = getattr(_mp(), f"mpi_{name}")
        if name in ("exp", "log"):
            return _widened(operation(*bounds, bits + GUARD_BITS), bits)
        return operation(*bounds, bits)  # Plain arithmetic, which is rounded outwards exactly.
    except ValueError:  # The operand is positive, but its interval still reaches below 0.
        return _mp().fninf, _mp().finf


def _widened(bounds: Any, bits: int) -> Any:
    """Widen an interval by a relative 2^-bits on each side."""
    mp = _mp()
    margin = mp.mpf_shift(mp.fone, -bits)
    return mp.mpi_mul(bounds, (mp.mpf_sub(mp.fone, margin), mp.mpf_add(mp.fone, margin)), bits)
