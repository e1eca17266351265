"""A built-in figure, from its tables to its files."""

from collections.abc import Callable

from matplotlib.figure import Figure

from noisy_ea.files import Files, by_suffix
from noisy_ea.frames import Tables, for_drawing, read_tables
from noisy_ea.render.canvas import encode, styled_figure
from noisy_ea.render.panels import PICTURE_FORMS


def picture_files(
    draw: Callable[[Figure, Tables], None],
    size: tuple[float, float],
    inputs: list[str],
    outputs: list[str],
) -> Files:
    tables = {name: for_drawing(table) for name, table in read_tables(inputs).items()}
    with styled_figure(*size) as figure:
        draw(figure, tables)
        return by_suffix(outputs, encode(figure, PICTURE_FORMS))
