"""Read an output folder from Python."""

import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from pandas import DataFrame

from noisy_ea.folder.stored import StoredOutputs, normal_name
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Results:
    """The outputs in a folder of any released format. Each table is read when it is asked for.

    A file that is damaged raises InputError. One that was edited but is well-formed is read, with a
    UserWarning.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = user_path(folder).absolute()
        self._stored()  # This refuses a folder that holds no finished run.

    def __repr__(self) -> str:
        return f"Results({str(self._folder)!r})"

    @property
    def runs(self) -> DataFrame:
        """Read the table that has a row for each run."""
        return self._read("results", "runs")

    @property
    def runtimes(self) -> DataFrame:
        """Read the table that has each setting's simulated and exact values."""
        return self.table("runtimes")

    @property
    def claims(self) -> DataFrame:
        """Read the table that has a row for each verdict."""
        return self._read("results", "claims")

    def table(self, name: str) -> DataFrame:
        """Read results/tables/<name>.csv, as in `table("compare/my_experiment")`."""
        return self._read("results/tables", name)

    def figure(self, name: str, form: str = "png") -> Path:
        """Return the path of an experiment's figure, in the form png, pdf, svg, pgf or tex."""
        stored = self._stored()
        return stored.file(_existing(stored, "figures", name, form))

    def draw(self, name: str) -> "Figure":
        """Draw an experiment's figure, for you to add to and save.

        Unlike in the stored figure, the series are not shifted sideways.
        """
        from noisy_ea.api.drawing import draw_experiment  # It loads matplotlib.

        return draw_experiment(self._stored().study(), normal_name(name), self.table)

    def _stored(self) -> StoredOutputs:
        """Look at the folder afresh, since another run may have changed it."""
        stored = StoredOutputs(self._folder, _warn)
        stored.check_finished()
        return stored

    def _read(self, place: str, name: str) -> DataFrame:
        stored = self._stored()
        return stored.table(_existing(stored, place, name, "csv"))


def _existing(stored: StoredOutputs, place: str, name: str, suffix: str) -> str:
    """Return the output's full name, or raise an InputError that lists the ones like it."""
    if stored.find(wanted := f"{place}/{name}.{suffix}"):
        return wanted
    in_place = (Path(other) for other in sorted(stored.paths) if other.startswith(f"{place}/"))
    present = [path.relative_to(place) for path in in_place]
    like = [str(file) for file in present if file.suffix == f".{suffix}"]
    others = ", ".join(like or [str(file) for file in present if file.stem == name]) or "none"
    raise InputError(f"{stored.folder / place} has no {name}.{suffix}. It has {others}")


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=1)
