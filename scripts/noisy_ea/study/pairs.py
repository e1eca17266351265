"""Choose the pairs of points that `compare: true` tests against each other."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from noisy_ea.model.keys import KEYS
from noisy_ea.study.model import Experiment, Point


class _Member(NamedTuple):
    """A point of one algorithm, with the values by which its partners are found."""

    point: Point
    # Each key's value in two forms: as typed, such as "1/n", and as a number.
    # A key without effect has neither.
    forms: dict[str, frozenset[Any]]


def pairs_of(experiment: Experiment) -> Iterator[tuple[Point, Point]]:
    """Yield the pairs of points that agree in n, and in every key that both algorithms sweep.

    Two points agree in a key if it has the same value or the same formula in both. If two sweeps
    have no value in common, each value of the one is paired with each of the other. In an
    experiment of one algorithm, its series are compared at each place of the axis.
    """
    algorithms = dict.fromkeys(curve.algorithm for curve in experiment.curves)
    if len(algorithms) == 1:
        yield from _without_repeats(_pairs_of_series(experiment))
    members = {name: _members(experiment, name) for name in algorithms}
    swept = {name: swept_keys(experiment, name) for name in algorithms}
    for a, b in combinations(algorithms, 2):
        yield from dict.fromkeys(_pairs(members[a], members[b], swept[a] & swept[b]))


def swept_keys(experiment: Experiment, algorithm: str) -> set[str]:
    """Return the keys for which the study gives this algorithm several values."""
    given = [single.given for single in experiment.singles if single.algorithm == algorithm]
    return {key for key in KEYS if len({values[key] for values in given} - {None}) > 1}


def _members(experiment: Experiment, algorithm: str) -> list[_Member]:
    members = []
    for single in (single for single in experiment.singles if single.algorithm == algorithm):
        (point,), typed = single.points, single.given
        values = point.setting.all_columns()
        forms = {key: frozenset({typed[key], values[key]} - {None}) for key in KEYS}
        members.append(_Member(point, forms))
    return members


def _pairs(ours: list[_Member], theirs: list[_Member], swept: set[str]) -> Iterator[tuple]:
    """Yield the pairs between two algorithms' points, given the keys that both sweep."""
    # For each key and value, the indices in `theirs` that have it. None means "no effect".
    having: dict[tuple[str, Any], set[int]] = defaultdict(set)
    for place, member in enumerate(theirs):
        for key in ("n", *swept):
            for form in member.forms[key] or [None]:
                having[key, form].add(place)

    def agreeing(member: _Member, key: str) -> set[int]:
        return set().union(*(having[key, form] for form in member.forms[key]))

    # A key restricts the pairs only if the two sweeps have some value of it in common.
    overlapping = [key for key in swept if any(agreeing(member, key) for member in ours)]
    for member in ours:
        partners = agreeing(member, "n")
        for key in (key for key in overlapping if member.forms[key]):
            partners &= agreeing(member, key) | having[key, None]
        yield from ((member.point, theirs[place].point) for place in sorted(partners))


def _pairs_of_series(experiment: Experiment) -> Iterator[tuple[Point, Point]]:
    """Yield the pairs of points that two curves have at the same place of the axis."""
    for first, second in combinations(experiment.curves, 2):
        partners = dict(zip(second.places, second.points, strict=True))
        for a, place in zip(first.points, first.places, strict=True):
            if (b := partners.get(place)) and b != a and b.setting.n == a.setting.n:
                yield a, b


def _without_repeats(pairs: Iterator[tuple[Point, Point]]) -> Iterator[tuple[Point, Point]]:
    """Yield each pair once. Two curves that are constant along the axis pair up at every place."""
    seen = set()
    for pair in pairs:
        if frozenset(pair) not in seen:
            seen.add(frozenset(pair))
            yield pair
