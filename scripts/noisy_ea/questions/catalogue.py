"""The list of the open questions, and their report. workflow/rules/extensions.smk runs them."""

from noisy_ea.model.frames import read_tables
from noisy_ea.questions.leading_ones import study as leading_ones
from noisy_ea.questions.one_bit import study as one_bit
from noisy_ea.questions.parents import study as parents
from noisy_ea.questions.question import answer
from noisy_ea.questions.remedies import study as remedies
from noisy_ea.questions.small_lambda import study as small_lambda
from noisy_ea.render.pages.report import fill
from noisy_ea.support.files import Files

QUESTIONS = (
    small_lambda.QUESTION,
    one_bit.QUESTION,
    leading_ones.QUESTION,
    parents.QUESTION,
    remedies.QUESTION,
)
TOPICS = tuple(question.topic for question in QUESTIONS)


def write_report(seed: int, full_size: bool, tables: list[str], output: str) -> Files:
    """Write the report with the answer to each question."""
    read = read_tables(tables)
    answers = [answer(question, read, full_size) for question in QUESTIONS]
    return {output: fill("extensions.md.jinja", seed=seed, answers=answers, tables=read)}
