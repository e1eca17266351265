"""Build an experiment from the sweeps of its algorithms, and check what it asks to be shown."""

from dataclasses import replace
from itertools import islice

from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.keys import OWNERS, numbers_led_by
from noisy_ea.model.setting import MAX_SUCCESS_N, Setting, short
from noisy_ea.study.model import Curve, Experiment, Wording
from noisy_ea.study.pairs import pairs_of
from noisy_ea.study.sweep import Sweep
from noisy_ea.support.errors import InputError

# Of two keys with equally many values, the earlier one becomes the axis.
AXES = numbers_led_by("n", "q", "lambda", "chi", "mu", "samples", "k", "p", "beta")
MAX_PAIRS = 10**4
SMALLEST_DIVISOR = 1e-100


def expand(sweeps: list[Sweep]) -> Experiment:
    """Build the experiment that these sweeps belong to. There is one sweep for each algorithm."""
    first, entry = sweeps[0], sweeps[0].entry
    _check_mutations(sweeps)
    _check_k(sweeps)
    x = entry.get("x") or _default_axis(sweeps)
    curves = [curve for sweep in sweeps for curve in sweep.curves(x)]
    if not any(value is not None for curve in curves for value in curve.along):
        raise _error(first, "x", f"is {x}, which has no effect on any of the algorithms")
    places = tuple(sorted({place for curve in curves for place in curve.places}))
    budget = entry.get("max_evaluations")
    texts = [first.label(entry, "experiments", first.experiment, key) for key in Wording._fields]
    experiment = Experiment(
        name=first.experiment,
        plot=entry["plot"],
        x=x,
        y=entry["y"],
        normalise=Formula(str(entry["normalise"])) if "normalise" in entry else None,
        budget_formula=Formula(budget) if isinstance(budget, str) else None,
        error_bars=entry["error_bars"],
        wording=Wording(*texts),
        math=entry.get("math", False),
        width=entry.get("width"),
        ylim=tuple(entry.get("ylim", (None, None))),
        compared=entry["compare"] and first.runs > 0,
        curves=tuple(curve if curve.places else _level(curve, places) for curve in curves),
    )
    _check_y(experiment, first)
    _check_normalise(experiment, first)
    _check_compare(experiment, first)
    return experiment


def _default_axis(sweeps: list[Sweep]) -> str:
    """Choose the key for the horizontal axis: n if it varies, or else the one with most values."""
    if len({n for sweep in sweeps for n in sweep.values["n"]}) > 1:
        return "n"

    def most_values(key: str) -> int:
        return max((len(sweep.values[key]) for sweep in sweeps if sweep.uses(key)), default=0)

    return max(AXES, key=most_values)


def _level(curve: Curve, places: tuple[float, ...]) -> Curve:
    """Repeat a curve's only point at every place, since the axis's key has no effect on it."""
    count = len(places)
    return replace(curve, points=curve.points * count, along=(None,) * count, places=places)


def _check_mutations(sweeps: list[Sweep]) -> None:
    """Refuse a chi or a beta that none of the algorithms it is given for can use."""
    for key, owner in OWNERS.items():
        for sweep in (sweep for sweep in sweeps if sweep.values[key] != [getattr(Setting, key)]):
            readers = [sweep] if key in sweep.own else sweeps
            if not any(reader.uses(key) for reader in readers):
                raise sweep.document.error(sweep.place(key), f"is only for {owner} mutation")


def _check_k(sweeps: list[Sweep]) -> None:
    """Refuse a k that has no effect, if it is an override or the problem has been forgotten."""
    if any(sweep.uses("k") for sweep in sweeps):
        return
    names_a_problem = any(sweep.place("problem") in sweep.document.places for sweep in sweeps)
    for sweep in (sweep for sweep in sweeps if sweep.values["k"] != [None]):
        document, place = sweep.document, sweep.place("k")
        if not names_a_problem:
            problem = "has no effect on OneMax, the default; add a line such as problem: jump"
            raise document.error(place, problem)
        if place in document.overridden:
            raise document.error(place, "has no effect on any problem of this experiment")


def _check_y(experiment: Experiment, sweep: Sweep) -> None:
    if experiment.y == "success" and "max_evaluations" not in sweep.entry:
        raise _error(sweep, "y", "is success, which needs max_evaluations")
    if experiment.y == "iterations" and any(point.setting.code for point in experiment.points):
        problem = "is iterations, which is only for built-in algorithms; runs.csv has them for code"
        raise _error(sweep, "y", problem)
    if experiment.y not in ("success", "ecdf", "fitness") or sweep.runs:
        return
    for setting in (point.setting for point in experiment.points):
        if not setting.has_chain:
            raise _error(sweep, "y", f"is {experiment.y}, which needs runs without re-evaluation")
        if setting.n > MAX_SUCCESS_N:
            raise _error(sweep, "y", f"is {experiment.y}, which needs runs beyond n = 2^18")
        if experiment.y == "fitness" and setting.stops_when_sampled:
            raise _error(sweep, "y", "is fitness, which needs runs under stop: sampled")


def _check_normalise(experiment: Experiment, sweep: Sweep) -> None:
    if experiment.normalise and experiment.y == "success":
        raise _error(sweep, "normalise", "divides a runtime, but y is success")
    for point in experiment.points:
        where = f"for {point.algorithm} at n = {short(point.setting.n)}"
        try:
            divisor = experiment.divisor(point.setting)
        except InputError as error:
            raise _error(sweep, "normalise", f"{error} {where}") from None
        if divisor < SMALLEST_DIVISOR:
            raise _error(sweep, "normalise", f"must be at least 1e-100, not {divisor:g} {where}")


def _check_compare(experiment: Experiment, sweep: Sweep) -> None:
    if not experiment.compared:
        return
    pairs = len(list(islice(pairs_of(experiment), MAX_PAIRS + 1)))
    if pairs == 0:
        raise _error(sweep, "compare", "needs two algorithms, or two series, that share a size")
    if pairs > MAX_PAIRS:
        raise _error(sweep, "compare", f"makes more than {MAX_PAIRS:,} pairs; list fewer values")


def _error(sweep: Sweep, key: str, problem: str) -> InputError:
    return sweep.document.error(("experiments", sweep.experiment, key), problem)
