"""An open question, and whether a run supports the answer that the report has for it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from noisy_ea.model.frames import Tables
from noisy_ea.pipeline.topic import Topic

Facts = dict[str, Any]


class Question(NamedTuple):
    title: str
    topic: Topic
    # What its answer.md.jinja asserts, by name, and the numbers that it quotes.
    conditions: Callable[[Tables], dict[str, bool]]
    facts: Callable[[Tables], Facts]


class Answer(NamedTuple):
    question: Question
    doubts: list[str]  # With any of these, the report gives no answer.
    facts: Facts


def answer(question: Question, tables: Tables, full_size: bool) -> Answer:
    if not full_size:
        return Answer(question, ["`runs` or `max_size` has changed the study"], {})
    failed = [name for name, holds in question.conditions(tables).items() if not holds]
    if failed:
        return Answer(question, [f"it does not confirm that {name}" for name in failed], {})
    return Answer(question, [], question.facts(tables))
