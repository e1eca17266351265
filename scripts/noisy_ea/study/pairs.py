"""Which points of two algorithms are compared with each other."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from noisy_ea.setting import KEYS
from noisy_ea.study.model import Curve, Experiment, Point


def pairs_of(experiment: Experiment) -> Iterator[tuple[Point, Point]]:
    """Two points are a pair if they agree in n, and in every key that both algorithms sweep."""
    by_algorithm = defaultdict(list)
    for single in experiment.singles:
        by_algorithm[single.algorithm].append(single)
    for ours, theirs in combinations(by_algorithm.values(), 2):
        swept = [key for key in KEYS if len(_values(ours, key) & _values(theirs, key)) > 1]
        # Only χ, β and k can be idle, so the other keys narrow the search.
        firm = ["n", *(key for key in swept if key not in ("chi", "beta", "k"))]
        partners = defaultdict(list)
        for b in theirs:
            partners[tuple(b.given[key] for key in firm)].append(b)
        yield from dict.fromkeys(
            (a.points[0], b.points[0])
            for a in ours
            for b in partners[tuple(a.given[key] for key in firm)]
            if all(_agree(a.given[key], b.given[key]) for key in swept)
        )


def _values(singles: list[Curve], key: str) -> set[Any]:
    return {single.given[key] for single in singles} - {None}


def _agree(ours: Any, theirs: Any) -> bool:
    """An idle key agrees with any value."""
    return ours is None or theirs is None or ours == theirs
