"""Export traces in IOHprofiler's format: an index per algorithm, and a data file per size."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple
from zlib import crc32

from noisy_ea.model.keys import KEYS
from noisy_ea.simulation.results import Record
from noisy_ea.study.model import Experiment, Point
from noisy_ea.support.files import Files

# As in IOHprofiler's suite of pseudo-Boolean problems.
FUNCTIONS = {"onemax": (1, "OneMax"), "leadingones": (2, "LeadingOnes")}
# The suite lacks our other problems. They get numbers beyond it, which readers keep in 16 bits.
OWN_NUMBERS = range(1000, 2**15)
FORMAT_VERSION = "0.3.18"


class Dataset(NamedTuple):
    """One algorithm's points at all its sizes."""

    folder: str
    algorithm: str
    given: dict[str, Any]  # Its setting as the study has it, but for n.
    points: list[Point]

    @property
    def function(self) -> tuple[int, str]:
        """Return the number and the name under which IOHprofiler knows the problem."""
        problem = self.given["problem"]
        if problem in FUNCTIONS:
            return FUNCTIONS[problem]
        number = crc32(f"{problem} {self.given.get('k')}".encode()) % len(OWN_NUMBERS)
        return OWN_NUMBERS[number], problem.title() if problem.isalpha() else "Formula"

    @property
    def index_file(self) -> str:
        return "{}/IOHprofiler_f{}_{}.json".format(self.folder, *self.function)

    def data(self, point: Point) -> str:
        """Return the path of a point's data file, relative to the index."""
        return "data_f{0}_{1}/IOHprofiler_f{0}_DIM{2}.dat".format(*self.function, point.setting.n)


def datasets(experiment: Experiment) -> Iterator[Dataset]:
    """Group the experiment's points into datasets, whose points differ only in n."""
    groups: dict[tuple[str, tuple], dict[int, Point]] = defaultdict(dict)
    for single in experiment.singles:
        keys = [key for key in KEYS if key != "n" and single.given[key] is not None]
        given = tuple((key, single.given[key]) for key in keys)
        groups[single.algorithm, given][single.given["n"]] = single.points[0]
    for number, ((algorithm, given), points) in enumerate(groups.items(), 1):
        # Readers look for these files with patterns, so the folder's name stays plain.
        folder = f"results/ioh/{experiment.name}/{number}-{re.sub('[^A-Za-z0-9]+', '_', algorithm)}"
        yield Dataset(folder, algorithm, dict(given), list(points.values()))


def _name(dataset: Dataset, everything: list[Dataset]) -> str:
    """Return a name that no other dataset has, since readers pool all runs of one name."""
    twins = [other.given for other in everything if other.algorithm == dataset.algorithm]
    differing = [k for k, value in dataset.given.items() if any(t.get(k) != value for t in twins)]
    return ", ".join([dataset.algorithm, *(f"{key}={dataset.given[key]}" for key in differing)])


def ioh_paths(experiment: Experiment) -> Iterator[str]:
    """Yield the paths of the files that the experiment exports."""
    for dataset in datasets(experiment):
        yield dataset.index_file
        yield from (f"{dataset.folder}/{dataset.data(point)}" for point in dataset.points)


def ioh_files(experiments: list[Experiment], records: Callable[[Point], Sequence[Record]]) -> Files:
    """Return the content of each exported file. `records` reads a point's runs."""
    files: Files = {}
    everything = [dataset for experiment in experiments for dataset in datasets(experiment)]
    for dataset in everything:
        scenarios = []
        for point in dataset.points:
            levels = point.setting.levels()
            runs = [_rows(record, levels) for record in records(point)]
            files[f"{dataset.folder}/{dataset.data(point)}"] = "".join(
                "evaluations raw_y\n" + "".join(f"{time} {y}\n" for time, y in rows.items())
                for rows in runs
            )
            scenario = {"dimension": point.setting.n, "path": dataset.data(point)}
            scenarios.append(scenario | {"runs": [_summary(rows) for rows in runs]})
        index = {
            "version": FORMAT_VERSION,
            "suite": "PBO" if dataset.given["problem"] in FUNCTIONS else "noisy-ea",
            "function_id": dataset.function[0],
            "function_name": dataset.function[1],
            "maximization": True,
            "algorithm": {"name": _name(dataset, everything), "info": dataset.points[0].experiment},
            "experiment_attributes": [{key: str(value)} for key, value in dataset.given.items()],
            "attributes": ["evaluations", "raw_y"],
            "scenarios": scenarios,
        }
        files[dataset.index_file] = json.dumps(index, indent=1) + "\n"
    return files


def _rows(record: Record, levels: Sequence[float]) -> dict[int, float]:
    """Return a run's best fitness by evaluations, at each improvement and at its end.

    The format recognises a new run by the evaluation 1, so the start is put there and not at 0.
    """
    rows = {max(evaluations, 1): levels[rank] for evaluations, rank in record.trace}
    return rows | {max(record.run.evaluations, 1): levels[record.trace[-1][1]]}


def _summary(rows: dict[int, float]) -> dict:
    best = max(rows, key=rows.__getitem__)
    return {"instance": 1, "evals": max(rows), "best": {"evals": best, "y": rows[best], "x": []}}
