"""The questions' own steps. Each imports matplotlib itself, in the worker that runs it."""

from noisy_ea.files import Files
from noisy_ea.frames import read_tables
from noisy_ea.questions.catalogue import QUESTIONS
from noisy_ea.questions.question import answer
from noisy_ea.render.report import fill


def draw_small_lambda(tables: list[str], outputs: list[str]) -> Files:
    from noisy_ea.questions import small_lambda_figure as figure
    from noisy_ea.render.pictures import picture_files

    return picture_files(figure.draw, figure.SIZE, tables, outputs)


def draw_one_bit(tables: list[str], outputs: list[str]) -> Files:
    from noisy_ea.questions import one_bit_figure as figure
    from noisy_ea.render.pictures import picture_files

    return picture_files(figure.draw, figure.SIZE, tables, outputs)


def draw_leading_ones(tables: list[str], outputs: list[str]) -> Files:
    from noisy_ea.questions import leading_ones_figure as figure
    from noisy_ea.render.pictures import picture_files

    return picture_files(figure.draw, figure.SIZE, tables, outputs)


def draw_parents(tables: list[str], outputs: list[str]) -> Files:
    from noisy_ea.questions import parents_figure as figure
    from noisy_ea.render.pictures import picture_files

    return picture_files(figure.draw, figure.SIZE, tables, outputs)


def draw_remedies(tables: list[str], outputs: list[str]) -> Files:
    from noisy_ea.questions import remedies_figure as figure
    from noisy_ea.render.pictures import picture_files

    return picture_files(figure.draw, figure.SIZE, tables, outputs)


def write_report(seed: int, full_size: bool, tables: list[str], output: str) -> Files:
    read = read_tables(tables)
    answers = {question.topic.name: answer(question, read, full_size) for question in QUESTIONS}
    return {output: fill("extensions.md.jinja", seed=seed, answers=answers, tables=read)}
