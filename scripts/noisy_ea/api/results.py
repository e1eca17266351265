"""Read an output folder from Python."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from pandas import DataFrame

from noisy_ea.folder.manifest import read_manifest
from noisy_ea.folder.recorded import check_one_study
from noisy_ea.model.frames import read_csv
from noisy_ea.support.errors import InputError
from noisy_ea.support.files import user_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Results:
    """The outputs in a folder of any released format. Each table is read when it is asked for."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = user_path(folder).absolute()
        read_manifest(self._folder / "results")  # Refuses a later format.
        check_one_study(self._folder)
        if not (self._folder / "results/runs.csv").is_file():
            raise InputError(f"{folder} has no results/runs.csv; give the folder of a finished run")

    def __repr__(self) -> str:
        return f"Results({str(self._folder)!r})"

    @property
    def runs(self) -> DataFrame:
        """Read the table that has a row for each run."""
        return read_csv(self._find("results", "runs", "csv"))

    @property
    def runtimes(self) -> DataFrame:
        """Read the table that has each setting's simulated and exact values."""
        return self.table("runtimes")

    @property
    def claims(self) -> DataFrame:
        """Read the table that has a row for each verdict."""
        return read_csv(self._find("results", "claims", "csv"))

    def table(self, name: str) -> DataFrame:
        """Read results/tables/<name>.csv, as in `table("compare/my_experiment")`."""
        return read_csv(self._find("results/tables", name, "csv"))

    def figure(self, name: str, form: str = "png") -> Path:
        """Return the path of an experiment's figure, in the form png, pdf, svg, pgf or tex."""
        return self._find("figures", name, form)

    def draw(self, name: str) -> "Figure":
        """Draw an experiment's figure, for you to add to and save.

        Unlike in the stored figure, the series are not shifted sideways.
        """
        from noisy_ea.api.drawing import draw_experiment  # It loads matplotlib.

        return draw_experiment(self._folder, name, self.table)

    def _find(self, place: str, name: str, suffix: str) -> Path:
        check_one_study(self._folder)  # Another run may have begun since.
        home = self._folder / place
        if (path := home / f"{name}.{suffix}").is_file():
            return path
        present = [file.relative_to(home) for file in sorted(home.rglob("*.*"))]
        like = [str(file) for file in present if file.suffix == f".{suffix}"]
        others = like or [str(file) for file in present if file.stem == name]
        raise InputError(f"{home} has no {name}.{suffix}. It has {', '.join(others) or 'none'}")
