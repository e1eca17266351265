"""The Markdown reports. Their templates hold no result: every number comes from a table."""

from collections.abc import Mapping
from urllib.parse import quote

import jinja2
from pandas import DataFrame

from noisy_ea.analysis import statistics
from noisy_ea.files import StrPath, write_file
from noisy_ea.locations import TEMPLATES
from noisy_ea.paper import theorem
from noisy_ea.render import text
from noisy_ea.render.layouts import LAYOUTS
from noisy_ea.render.tables import as_markdown
from noisy_ea.study.model import Study


def write_report(
    template: str, study: Study, tables: Mapping[str, DataFrame], path: StrPath
) -> None:
    def table(name: str, rows: DataFrame | None = None) -> str:
        return as_markdown(name, tables[name] if rows is None else rows)

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(text=text.markdown, url=quote)
    environment.globals.update(
        study=study,
        tables=tables,
        table=table,
        layouts=LAYOUTS,
        statistics=statistics,
        theorem=theorem,
    )
    write_file(path, environment.get_template(f"{template}.md.jinja").render())
