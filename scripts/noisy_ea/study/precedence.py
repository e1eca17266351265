"""Decide which value holds if a key stands at several levels of a study.

A key at the top holds for every experiment and algorithm. Otherwise an algorithm's own value wins
over its experiment's. A value that loses everywhere is reported, and never dropped in silence.
"""

import shlex
from collections.abc import Sequence
from typing import Any

from noisy_ea.study.document import Document, Keys, schema
from noisy_ea.study.sweep import IN_FILE
from noisy_ea.support.locations import PAPER_STUDY

SETTING_KEYS = tuple(IN_FILE.values())
RUN_KEYS = ("runs", "exact_only", "max_evaluations")
COMMAND_LINE = "--config"


def report_lost_values(document: Document) -> None:
    """Refuse an override that can have no effect, and warn of any other such value."""
    for name, entry in document.data.get("experiments", {}).items():
        experiment = "experiments", name
        algorithms = [(*experiment, "algorithms", own) for own in entry.get("algorithms", {})]
        for key in (*SETTING_KEYS, *RUN_KEYS):
            own = [(*algorithm, key) for algorithm in algorithms]
            if _value(document, (key,)) is not None:
                for loser in ((*experiment, key), *own):
                    _report(document, loser, [(key,)], f"{key} is also set for the whole study")
            elif own and all(_value(document, keys) is not None for keys in own):
                reason = f"every algorithm sets its own {key}"
                _report(document, (*experiment, key), own, reason)


def _report(document: Document, loser: Keys, winners: Sequence[Keys], reason: str) -> None:
    """Report the value at `loser`, unless it agrees with the winners or one has overridden it."""
    value, key = _value(document, loser), loser[-1]
    if value is None or all(_value(document, winner) == value for winner in winners):
        return
    turn = document.overridden.get(loser, 0)
    winning_turn = max(document.overridden.get(winner, 0) for winner in winners)
    if turn < winning_turn:
        return
    if turn > winning_turn or document.places[loser] == COMMAND_LINE:
        command = _command(document.source, loser[1], key, value)
        raise document.error(loser, f"would have no effect, since {reason}. Use `{command}`")
    if value != _default(key):  # A folder's study.yaml spells out every default.
        document.warnings.append(f"{document.locate(loser)} has no effect, since {reason}")


def spread_setting_keys(document: Document) -> None:
    """Move each key of a setting from the top into every experiment, in place of all others."""
    for key in (key for key in SETTING_KEYS if key in document.data):
        value = document.data.pop(key)
        is_override = (key,) in document.overridden
        if value is None and not is_override:  # In a study file, null is a key that is left out.
            continue
        for name, entry in document.data.get("experiments", {}).items():
            entry[key] = value
            document.places["experiments", name, key] = document.places[key,]
            if is_override:
                document.overridden["experiments", name, key] = document.overridden[key,]
            for algorithm in entry.get("algorithms", {}).values():
                algorithm.pop(key, None)


def _value(document: Document, keys: Keys) -> Any:
    """Return the value at these keys, or None if there is none."""
    holder = document.data
    for key in keys[:-1]:
        holder = holder[key]
    return holder.get(keys[-1])


def _default(key: str) -> Any:
    experiment = schema()["properties"]["experiments"]["additionalProperties"]
    return experiment["properties"][key].get("default")


def _command(study: str, experiment: str, key: str, value: Any) -> str:
    """Return the command that runs one experiment with this value for all its algorithms."""
    typed = f"[{', '.join(map(str, value))}]" if isinstance(value, list) else value
    file = [] if study == str(PAPER_STUDY) else [study]
    flags = ["--only", experiment, "--out", "try", COMMAND_LINE, f"{key}={typed}"]
    return shlex.join(["noisy-ea", "run", *file, *flags])
