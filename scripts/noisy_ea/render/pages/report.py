"""Fill in the templates of pages. A template holds no result: each number comes from a table."""

from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import quote

import jinja2
from pandas import DataFrame

from noisy_ea.analysis.verdicts import self_check_in_words, verdict_in_words
from noisy_ea.model.setting import SECOND_EVALUATION
from noisy_ea.render import text
from noisy_ea.render.numbers import RATIO, cell
from noisy_ea.render.pages import prose
from noisy_ea.render.pages.descriptions import (
    Titles,
    caption_for_a_paper,
    describe,
    describe_figure,
    figure_in_brief,
    noise_per_bit,
)
from noisy_ea.render.pages.typst import Verbatim
from noisy_ea.render.tables import layouts
from noisy_ea.render.tables.compact import compact_in_markdown
from noisy_ea.render.tables.forms import as_markdown, meanings
from noisy_ea.study.model import Experiment, Study
from noisy_ea.support.locations import PACKAGE, TEMPLATES


class Section(NamedTuple):
    """What a report says of one experiment."""

    name: str
    title: str
    runs: int
    censored: int
    shared: str  # Its problem and its noise.
    algorithms: dict[str, str]  # Each one's description.
    y: str
    alt_text: str
    figure: str  # The budget of a run, and the figure's unit.
    traced: bool
    compared: bool
    rows: DataFrame
    experiment: Experiment


def sections(study: Study, runtimes: DataFrame, title: Titles) -> list[Section]:
    """Return the report's section for each experiment."""
    found = []
    for name, experiment in study.experiments.items():
        rows = runtimes[runtimes["experiment"] == name]
        shared, algorithms = describe(experiment)
        section = Section(
            name=name,
            title=title(experiment) or name,
            runs=rows["runs"].max(),
            censored=rows["censored"].sum(),
            shared=shared,
            algorithms=algorithms,
            y=experiment.y,
            alt_text=figure_in_brief(experiment),
            figure=describe_figure(experiment),
            traced=experiment.traced,
            compared=experiment.compared,
            rows=rows,
            experiment=experiment,
        )
        found.append(section)
    return found


def fill(template: str, escape: Callable[[Any], Any] | None = None, /, **values: Any) -> str:
    """Render a template with these values. `escape` is applied to everything that it prints."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([TEMPLATES, PACKAGE / "questions"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=escape,
    )
    environment.filters.update(
        text=text.markdown,
        url=quote,
        verbatim=Verbatim,
        cell=lambda value, number_format=RATIO: cell(value, number_format),
        rounded=prose.rounded,
        miss_at_most=prose.miss_at_most,
        whole=prose.whole,
        percent=prose.percent,
        percent_at_most=prose.percent_at_most,
        power_of_two=prose.power_of_two,
        in_words=prose.in_words,
    )
    environment.globals.update(
        table=as_markdown,
        meanings=meanings,
        layouts=layouts,
        caption=caption_for_a_paper,
        compact=compact_in_markdown,
        noise_per_bit=noise_per_bit,
        second_evaluation=SECOND_EVALUATION,
        self_check=self_check_in_words,
        verdict_in_words=verdict_in_words,
        **values,
    )
    return environment.get_template(template).render()
