"""Lists in a study file: ranges such as 2^6..2^8, the limits of an axis, and misplaced commas."""

import re
from itertools import pairwise

import yaml

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.support.errors import InputError

MAX_RANGE = 1000
# An axis can show no larger number, and no narrower range relative to its ends.
LARGEST_LIMIT, NARROWEST = 1e300, 1e-4


def doublings(typed: str) -> list[str]:
    """Expand a range such as 2^6..2^8 to 64, 128 and 256. Return any other text as it is."""
    if not (ends := re.fullmatch(r"(.+?)\.\.\.?(.+)", typed)):
        return [typed]
    first, last = (Formula.parse(end, variables=())() for end in ends.groups())
    values = [first * 2**k for k in range(MAX_RANGE + 1)] if 0 < first <= last else []
    if last not in values:
        raise InputError(
            f"has the range {typed}, but a range doubles from its first value up to exactly its "
            "last, as 2^6..2^14 does"
        )
    return [str(value) for value in values[: values.index(last) + 1]]


def limits(node: yaml.Node, nulls: tuple[str, ...]) -> list[float | None]:
    """Read the two ends of an axis. An end that is one of the words `nulls` is left open."""
    items = node.value if isinstance(node, yaml.SequenceNode) else []
    if len(items) != 2 or not all(isinstance(item, yaml.ScalarNode) for item in items):
        raise InputError("takes two values, [low, high]")
    texts = (item.value.strip() for item in items)
    low, high = (None if text in nulls else Formula.parse(text, ())() for text in texts)
    if any(end and not 1 / LARGEST_LIMIT <= abs(end) <= LARGEST_LIMIT for end in (low, high)):
        raise InputError("must have ends that are 0, or between 1e-300 and 1e300 in size")
    if high is not None and high <= 0:
        raise InputError("must end above 0, since nothing is drawn below that")
    if low is not None and high is not None and low > (1 - NARROWEST) * high:
        raise InputError(f"must begin clearly below its end, not at {low:g} for {high:g}")
    return [low, high]


def check_commas(items: list[yaml.Node], whole: bool) -> None:
    """Refuse lists such as [2,048] and [0,5, 1], in which a comma is meant as part of a number.

    YAML would silently split these numbers in two. A list such as [64,128] is accepted. `whole`
    says that the list holds whole numbers, so that no comma can be a decimal comma.
    """
    pairs = [
        (a.value, b.value, b.start_mark.index - a.end_mark.index == 1)
        for a, b in pairwise(items)
        if isinstance(a, yaml.ScalarNode) and isinstance(b, yaml.ScalarNode)
    ]
    spaced_elsewhere = not all(tight for *_, tight in pairs)
    for left, right, tight in pairs:
        if left.count("(") > left.count(")"):
            raise InputError(f"is split at the comma after {left}; put that formula in quotes")
        if not (tight and left.isdecimal() and right.isdecimal()):
            continue
        joined = int(left + right)
        grouped = len(left) <= 3 and len(right) == 3 and not left.startswith("0")
        suspect = (
            right.startswith("0")
            or joined.bit_count() == 1
            or (spaced_elsewhere and len(left) < 3 and (not whole or len(left) == 1))
        )
        if grouped and suspect:
            raise InputError(
                f"has {left},{right}, which looks like a thousands separator; write {joined}, or "
                "for two numbers put a space after the comma"
            )
        if not whole and (spaced_elsewhere or (right.startswith("0") and right != "0")):
            raise InputError(
                f"has {left},{right}; write decimals with a point, and a space between numbers"
            )
