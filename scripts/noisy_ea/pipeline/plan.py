"""Everything that a configuration asks for: its study, and the settings that check the paper."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from noisy_ea.files import read_csv
from noisy_ea.locations import RESOURCES
from noisy_ea.pipeline import jobs
from noisy_ea.setting import CHOICES, MAX_N, Setting
from noisy_ea.study.load import load_study
from noisy_ea.study.model import Point, Study

# Every built-in series has a size up to this one, so no table is left empty by max_size.
SMALLEST_CUT = 256


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.theory = _both_stops(self._built_in("theory").points)
        self.published = _both_stops(_published_points())
        self.extensions = self._built_in("extensions", "seed", "runs")
        self.scans = {
            f"{point.setting.selection}-n{point.setting.n}-q{point.setting.q:g}": point.setting
            for point in self._built_in("lambda_map").points
        }
        self.batches = {b.path: b for s in (study, self.extensions) for b in jobs.batches(s)}
        points = [*study.points, *self.theory, *self.published, *self.extensions.points]
        self.chains = {jobs.exact_file(point.setting): point.setting for point in points}

    def _built_in(self, name: str, *shared: str) -> Study:
        config = self.study.config
        overrides = {key: config[key] for key in shared if key in config}
        overrides["max_size"] = max(config.get("max_size", MAX_N), SMALLEST_CUT)
        return load_study(RESOURCES / f"{name}.yaml", overrides)

    def published_table(self) -> pd.DataFrame:
        """The authors' points with their exact values, once for each stopping rule."""
        return read_csv(RESOURCES / "published.csv").merge(jobs.collect_exact(self.published))


def _both_stops(points: Iterable[Point]) -> list[Point]:
    return [
        replace(point, setting=replace(point.setting, stop=stop))
        for point in points
        for stop in CHOICES["stop"]
        if stop == "accepted"
        or point.experiment.split()[0] not in ("noise_free", "lemmas", "table1")
    ]


def _published_points() -> list[Point]:
    return [
        Point(
            row["experiment"],
            row["algorithm"],
            Setting(row["selection"], row["n"], row["lambda"], row["chi"], row["q"]),
        )
        for row in read_csv(RESOURCES / "published.csv").to_dict("records")
    ]
