"""Which points of two algorithms are compared with each other."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from noisy_ea.model.keys import KEYS
from noisy_ea.study.model import Experiment, Point


class _Member(NamedTuple):
    point: Point
    # For each key, its value as it was typed and as it comes out. An idle key has neither.
    spellings: dict[str, frozenset[Any]]


def pairs_of(experiment: Experiment) -> Iterator[tuple[Point, Point]]:
    """Two points are a pair if they agree in n, and in every key that both algorithms sweep.

    They agree in a key if it has one value in both, or one formula. Sweeps that have no value in
    common are set against each other in full. In an experiment of one algorithm, its series are
    compared at each place of the axis.
    """
    algorithms = dict.fromkeys(curve.algorithm for curve in experiment.curves)
    if len(algorithms) == 1:
        yield from _without_repeats(_pairs_of_series(experiment))
    members = {name: _members(experiment, name) for name in algorithms}
    swept = {name: swept_keys(experiment, name) for name in algorithms}
    for a, b in combinations(algorithms, 2):
        yield from dict.fromkeys(_pairs(members[a], members[b], swept[a] & swept[b]))


def swept_keys(experiment: Experiment, algorithm: str) -> set[str]:
    """Those of which the study gives the algorithm several values."""
    given = [single.given for single in experiment.singles if single.algorithm == algorithm]
    return {key for key in KEYS if len({values[key] for values in given} - {None}) > 1}


def _members(experiment: Experiment, algorithm: str) -> list[_Member]:
    members = []
    for single in (single for single in experiment.singles if single.algorithm == algorithm):
        (point,), typed = single.points, single.given
        values = point.setting.all_columns()
        spellings = {key: frozenset({typed[key], values[key]} - {None}) for key in KEYS}
        members.append(_Member(point, spellings))
    return members


def _pairs(ours: list[_Member], theirs: list[_Member], swept: set[str]) -> Iterator[tuple]:
    # For each key and spelling, the places among `theirs` that have it. None stands for idle.
    having: dict[tuple[str, Any], set[int]] = defaultdict(set)
    for place, member in enumerate(theirs):
        for key in ("n", *swept):
            for spelling in member.spellings[key] or [None]:
                having[key, spelling].add(place)

    def agreeing(member: _Member, key: str) -> set[int]:
        return set().union(*(having[key, spelling] for spelling in member.spellings[key]))

    shared = [key for key in swept if any(agreeing(member, key) for member in ours)]
    for member in ours:
        partners = agreeing(member, "n")
        for key in (key for key in shared if member.spellings[key]):
            partners &= agreeing(member, key) | having[key, None]
        yield from ((member.point, theirs[place].point) for place in sorted(partners))


def _pairs_of_series(experiment: Experiment) -> Iterator[tuple[Point, Point]]:
    for first, second in combinations(experiment.curves, 2):
        partners = dict(zip(second.places, second.points, strict=True))
        for a, place in zip(first.points, first.places, strict=True):
            if (b := partners.get(place)) and b != a and b.setting.n == a.setting.n:
                yield a, b


def _without_repeats(pairs: Iterator[tuple[Point, Point]]) -> Iterator[tuple[Point, Point]]:
    """Each pair once, although two level lines meet at every place."""
    seen = set()
    for pair in pairs:
        if frozenset(pair) not in seen:
            seen.add(frozenset(pair))
            yield pair
