"""Distribute curves over panels, so that a series has the same look and label in all of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from noisy_ea.render.figures.axes import look
from noisy_ea.render.labels import series_labels, statement, varying
from noisy_ea.study.model import Curve

MOST_SERIES, MOST_PANELS = 8, 12
MOST_PANEL_KEYS = 3

Keys = tuple[str, ...]


class Series(NamedTuple):
    """A curve with its label and its style."""

    label: str
    style: dict[str, Any]
    curve: Curve


class Group(NamedTuple):
    """What one panel shows."""

    title: str
    series: list[Series]


class Arrangement(NamedTuple):
    """The panels of a figure."""

    groups: list[Group]
    left_out: int  # Panels that find no room.


def arrange(curves: list[Curve], always_by: Keys = (), whole_labels: bool = False) -> Arrangement:
    """Split the curves into as few panels as leave at most eight different series.

    A panel holds the curves that agree in some keys, which include `always_by`. If no choice of
    keys leaves so few series, each panel gets eight of them.
    """
    options = [
        keys
        for keys in _ways_to_split(curves, always_by)
        if _count_series(curves, keys) <= MOST_SERIES and _count_panels(curves, keys) <= MOST_PANELS
    ]
    keys = min(
        options,
        key=lambda keys: (_count_panels(curves, keys), _count_series(curves, keys)),
        default=always_by,
    )
    numbers = {name: i for i, name in enumerate(dict.fromkeys(_series_of(c, keys) for c in curves))}
    panels: dict[tuple, list[Curve]] = defaultdict(list)
    for curve in curves:
        batch = numbers[_series_of(curve, keys)] // MOST_SERIES
        panels[_panel_of(curve, keys), batch].append(curve)
    drawn = [(place, panels[place]) for place in sorted(panels, key=_order)[:MOST_PANELS]]

    # One curve stands for each series, so that it has the same label and style in every panel.
    examples = {_series_of(c, keys): _without(c, keys) for _, members in drawn for c in members}
    labels = dict(zip(examples, series_labels(list(examples.values()), whole_labels), strict=True))
    looks = {name: look(index) for index, name in enumerate(examples)}
    groups = []
    for (values, batch), members in drawn:
        title = [statement(key, value) for key, value in zip(keys, values, strict=True)]
        if len(numbers) > MOST_SERIES:
            first, last = batch * MOST_SERIES + 1, min((batch + 1) * MOST_SERIES, len(numbers))
            title.append(f"series {first} to {last} of {len(numbers)}")
        named = [(_series_of(curve, keys), curve) for curve in members]
        series = [Series(labels[name], looks[name], curve) for name, curve in named]
        groups.append(Group(", ".join(title), series))
    return Arrangement(groups, len(panels) - len(drawn))


def _ways_to_split(curves: list[Curve], always_by: Keys) -> Iterator[Keys]:
    """Yield each set of keys by which the curves could be split into panels."""
    free = [key for key in varying(curves) if key not in always_by]
    for count in range(MOST_PANEL_KEYS + 1):
        yield from ((*always_by, *keys) for keys in combinations(free, count))


def _order(place: tuple) -> list[float]:
    """Return a key that sorts panels by the values in their titles."""
    values, _batch = place
    return [_rank(value) for value in values]


def _rank(value: Any) -> float:
    """Return a key that sorts numbers ascending, and puts formulas and choices after them."""
    return math.inf if isinstance(value, str | bool | None) else value


def _without(curve: Curve, keys: Keys) -> Curve:
    return replace(curve, given={k: value for k, value in curve.given.items() if k not in keys})


def _series_of(curve: Curve, keys: Keys) -> tuple:
    """Return what identifies a curve's series, if the panels are split by these keys."""
    return curve.algorithm, *(curve.given[key] for key in sorted(curve.given) if key not in keys)


def _panel_of(curve: Curve, keys: Keys) -> tuple:
    return tuple(curve.given[key] for key in keys)


def _count_series(curves: list[Curve], keys: Keys) -> int:
    return len({_series_of(curve, keys) for curve in curves})


def _count_panels(curves: list[Curve], keys: Keys) -> int:
    return len({_panel_of(curve, keys) for curve in curves})
