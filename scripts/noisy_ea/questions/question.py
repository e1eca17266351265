"""An open question, and the check that a run's data support the answer written for it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from noisy_ea.model.frames import Tables
from noisy_ea.pipeline.topic import Topic

Facts = dict[str, Any]


class Question(NamedTuple):
    """A question's title, the topic that makes its tables, and what its answer says of them."""

    title: str
    topic: Topic
    # `conditions` checks each statement in answer.md.jinja, and `facts` gives the numbers in it.
    conditions: Callable[[Tables], dict[str, bool]]
    facts: Callable[[Tables], Facts]


class Answer(NamedTuple):
    """The numbers for a question's written answer, or the reasons to withhold that answer."""

    question: Question
    doubts: list[str]  # With any of these, the report gives no answer.
    facts: Facts


def answer(question: Question, tables: Tables, full_size: bool) -> Answer:
    """Check the question's conditions on the tables, and collect its facts if all of them hold."""
    if not full_size:
        return Answer(question, ["`runs` or `max_size` has changed the study"], {})
    failed = [name for name, holds in question.conditions(tables).items() if not holds]
    if failed:
        return Answer(question, [f"it does not confirm that {name}" for name in failed], {})
    return Answer(question, [], question.facts(tables))
