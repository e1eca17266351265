"""The exact runtime of a parent that is not evaluated again."""

import csv
import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from noisy_ea import InputError, Setting, exact_drift, exact_runtime, exact_success, simulate
from noisy_ea.cli import main
from noisy_ea.exact.stored_value import moments
from noisy_ea.exact.stored_value.ascent import Window, ascend
from project import DATA

REFERENCE = list(csv.DictReader((DATA / "stored_value.csv").read_text().splitlines()))


def keeping(n, lam=1, **others):
    return Setting("plus", n, lam, reevaluate=False, **others)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: ",".join(row.values()))
def test_the_mean_is_that_of_an_independent_solver(row):
    rates = {key: float(row[key]) for key in ("chi", "q")}
    runtime = exact_runtime(keeping(int(row["n"]), int(row["lambda"]), noise=row["noise"], **rates))
    assert runtime.mean_iterations == pytest.approx(float(row["mean_iterations"]), rel=1e-9)
    assert runtime.mean_evaluations == runtime.mean_iterations * int(row["lambda"])
    assert runtime.method == "stored-value chain"


def brute_force(setting):
    """The mean and deviation from a chain on each string and stored number of zeros."""
    n, strings = setting.n, range(2**setting.n)  # A set bit stands for a zero.

    def flips(rate):
        counts = np.array([[(x ^ y).bit_count() for y in strings] for x in strings])
        return (rate / n) ** counts * (1 - rate / n) ** (n - counts), counts

    mutation, apart = flips(setting.chi)
    one_bit = (apart == 1) * setting.q / n + (apart == 0) * (1 - setting.q)
    noise = flips(setting.q)[0] if setting.noise == "bitwise" else one_bit
    looks = noise @ (apart[0][:, None] == np.arange(n + 1))
    states = list(product(strings, range(n + 1)))
    steps = np.zeros((len(states), len(states)))
    for x in strings[1:]:
        for offspring in product(states, repeat=setting.lam):
            if setting.stop == "sampled" and any(y == 0 for y, _ in offspring):
                continue
            chance = math.prod(mutation[x, y] * looks[y, z] for y, z in offspring)
            y, z = min(offspring, key=lambda one: one[1])
            for v in range(n + 1):
                target = (y, z) if z <= v else (x, v)
                steps[x * (n + 1) + v, target[0] * (n + 1) + target[1]] += chance
    going = np.array([x > 0 for x, _ in states])
    system = np.eye(going.sum()) - steps[going][:, going]
    times = np.linalg.solve(system, np.ones(going.sum()))
    squares = np.linalg.solve(system, 2 * times - 1)
    first = np.ones(2**n) if setting.start_distance is None else apart[0] == setting.start_distance
    start = (first[:, None] / first.sum() * looks).ravel()[going]
    return start @ times, math.sqrt(start @ squares - (start @ times) ** 2)


@pytest.mark.parametrize("stop", ["accepted", "sampled"])
@pytest.mark.parametrize(
    "setting",
    [
        keeping(4, q=1),
        keeping(3, 2, chi=0.7, q=2.5),
        keeping(3, 2, chi=2, q=0.4, start_distance=3),
        keeping(4, q=0.8, noise="one-bit", start_distance=1),
    ],
)
def test_mean_and_deviation_are_those_of_a_chain_on_all_strings(setting, stop):
    runtime = exact_runtime(replace(setting, stop=stop))
    expected = brute_force(replace(setting, stop=stop))
    assert (runtime.mean_iterations, runtime.sd_iterations) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "setting",
    [
        keeping(150, q=1, stop="sampled"),
        keeping(150, 10**6, q=1),
        keeping(160, 3, chi=0.3, q=0.8, start_distance=160),
        keeping(150, 2, chi=4, q=0.01, start_distance=2),
        keeping(150, 5, q=1, noise="one-bit", stop="sampled"),
    ],
)
def test_the_window_gives_what_all_states_give(setting):
    assert moments.first_window(setting).lucky < setting.n
    with np.errstate(all="ignore"):
        whole = ascend(setting, Window(setting.n, setting.n, setting.n), with_square=False)
    assert exact_runtime(setting).mean_iterations == pytest.approx(whole.mean, rel=1e-9)


def test_a_window_that_is_too_narrow_is_noticed_and_widened(monkeypatch):
    setting, narrow = keeping(128, q=1), Window(128, 16, 10)
    with np.errstate(all="ignore"):
        assert ascend(setting, narrow, False).mean != pytest.approx(8985.159471, rel=1e-5)
    monkeypatch.setattr(moments, "first_window", lambda _: narrow)
    assert moments.stored_value_moments(setting)[0] == pytest.approx(8985.159471, rel=1e-9)


@pytest.mark.parametrize(
    "setting", [keeping(128, 2, q=0.7, noise="one-bit"), keeping(10, 2, q=0.1, stop="sampled")]
)
def test_runs_agree_with_it_where_the_tail_is_light_and_not_with_re_evaluation(setting):
    runs = np.array([simulate(setting, seed=0, run=run).iterations for run in range(4000)])
    exact = exact_runtime(setting)
    error = exact.sd_iterations / math.sqrt(len(runs))
    assert abs(runs.mean() - exact.mean_iterations) < 3.3 * error
    assert runs.std() == pytest.approx(exact.sd_iterations, rel=0.1)
    if setting.noise == "one-bit":
        wrong = exact_runtime(replace(setting, reevaluate=True))
        assert abs(runs.mean() - wrong.mean_iterations) > 3.3 * error


def test_the_deviation_is_given_only_where_no_luck_is_left_out():
    assert exact_runtime(keeping(64, q=1)).sd_iterations == pytest.approx(4.8e30, rel=0.01)
    assert math.isnan(exact_runtime(keeping(128, q=1)).sd_iterations)


def test_an_optimum_that_always_looks_worse_may_never_be_accepted():
    setting = keeping(20, q=1, noise="one-bit")
    assert exact_runtime(setting).mean_iterations == math.inf
    assert exact_runtime(replace(setting, stop="sampled")).mean_iterations < 10**4
    assert exact_runtime(replace(setting, start_distance=0)).mean_iterations == 0


@pytest.mark.parametrize(
    "setting", [keeping(2**24, q=1), keeping(2**1000, q=1), keeping(2**14, q=50)]
)
def test_what_would_take_many_minutes_is_refused(setting):
    with pytest.raises(InputError, match="many minutes"):
        exact_runtime(setting)


def test_there_is_no_drift_and_no_chance_of_success():
    for call in (exact_drift, lambda setting: exact_success(setting, 100)):
        with pytest.raises(InputError, match="only the runtime has an exact value"):
            call(keeping(16, q=1))


def test_the_command_leaves_an_unknown_deviation_empty(capsys):
    setting = "--selection plus --n 128 --lambda 1 --q 1 --reevaluate false"
    main(["exact", *setting.split(), "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert answer["mean_iterations"] == pytest.approx(8985.159471)
    assert (answer["sd_iterations"], answer["beyond_floating_point"]) == (None, False)
