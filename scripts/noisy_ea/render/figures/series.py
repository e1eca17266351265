"""Distribute curves over panels, so that a series has the same look and label in all of them."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from noisy_ea.render.figures.axes import COLOURS, MARKERS, look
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
    # If colour stands for one thing and the marker for another, the style of each by its label.
    code: dict[str, dict[str, Any]]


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
    examples = _merged([curve for _, members in drawn for curve in members], keys)
    labels = dict(zip(examples, series_labels(list(examples.values()), whole_labels), strict=True))
    styles, code = _looks(list(examples.values()))
    looks = dict(zip(examples, styles, strict=True))
    groups = []
    for (values, batch), members in drawn:
        title = [statement(key, value, members) for key, value in zip(keys, values, strict=True)]
        if len(numbers) > MOST_SERIES:
            first, last = batch * MOST_SERIES + 1, min((batch + 1) * MOST_SERIES, len(numbers))
            title.append(f"series {first} to {last} of {len(numbers)}")
        named = [(_series_of(curve, keys), curve) for curve in members]
        series = [Series(labels[name], looks[name], curve) for name, curve in named]
        groups.append(Group(", ".join(title), series))
    return Arrangement(groups, len(panels) - len(drawn), code)


def _looks(curves: list[Curve]) -> tuple[list[dict[str, Any]], dict[str, dict[str, Any]]]:
    """Return a style for each series, and the code of colours and markers if there is one.

    There is one if the series combine each value of a key with each of some other things.
    """
    for key in varying(curves):
        others = _merged(curves, (key,))
        values = list(dict.fromkeys(curve.given[key] for curve in curves))
        if len(others) == 1 or not len(others) * len(values) == len(curves) <= MOST_SERIES:
            continue
        by_value = {value: statement(key, value, curves) for value in values}
        by_other = dict(zip(others, series_labels(list(others.values())), strict=True))
        pairs = [(by_value[c.given[key]], by_other[_series_of(c, (key,))]) for c in curves]
        if len(others) > len(values):  # Colours are easier to tell apart, so they take the many.
            pairs = [(second, first) for first, second in pairs]
        colours = dict(zip(dict.fromkeys(first for first, _ in pairs), COLOURS, strict=False))
        markers = dict(zip(dict.fromkeys(second for _, second in pairs), MARKERS, strict=False))
        code = {label: {"color": colour, "lw": 3} for label, colour in colours.items()}
        code |= {label: {"color": "k", "marker": m, "ls": ""} for label, m in markers.items()}
        return [{"color": colours[one], "marker": markers[other]} for one, other in pairs], code
    return [look(index) for index in range(len(curves))], {}


def _ways_to_split(curves: list[Curve], always_by: Keys) -> Iterator[Keys]:
    """Yield each set of keys by which the curves could be split into panels."""
    free = [key for key in varying(curves) if key not in always_by]
    # The last key changes along a row of panels, which has more room than a column.
    free.sort(key=lambda key: _count_panels(curves, (key,)))
    for count in range(MOST_PANEL_KEYS + 1):
        yield from ((*always_by, *keys) for keys in combinations(free, count))


def _order(place: tuple) -> list[float]:
    """Return a key that sorts panels by the values in their titles."""
    values, _batch = place
    return [_rank(value) for value in values]


def _rank(value: Any) -> float:
    """Return a key that sorts numbers ascending, and puts formulas and choices after them."""
    return math.inf if isinstance(value, str | bool | None) else value


def _merged(curves: list[Curve], keys: Keys) -> dict[tuple, Curve]:
    """Join the curves that differ only in these keys, so that one label can describe them."""
    merged: dict[tuple, Curve] = {}
    for curve in curves:
        name = _series_of(curve, keys)
        earlier = merged[name].points if name in merged else ()
        given = {key: value for key, value in curve.given.items() if key not in keys}
        merged[name] = replace(curve, given=given, points=earlier + curve.points)
    return merged


def _series_of(curve: Curve, keys: Keys) -> tuple:
    """Return what identifies a curve's series, if the panels are split by these keys."""
    return curve.algorithm, *(curve.given[key] for key in sorted(curve.given) if key not in keys)


def _panel_of(curve: Curve, keys: Keys) -> tuple:
    return tuple(curve.given[key] for key in keys)


def _count_series(curves: list[Curve], keys: Keys) -> int:
    return len({_series_of(curve, keys) for curve in curves})


def _count_panels(curves: list[Curve], keys: Keys) -> int:
    return len({_panel_of(curve, keys) for curve in curves})
