"""What a user's function is given, how its runs are counted, and how its mistakes are shown."""

import textwrap

import numpy as np
import pytest
from scipy import stats

from noisy_ea import InputError, Setting, exact_runtime, simulate
from noisy_ea.analysis.statistics import ALPHA, critical_z
from noisy_ea.simulation.own.evaluator import Evaluator
from noisy_ea.simulation.results import Run
from noisy_ea.simulation.runner import run_once
from noisy_ea.support.locations import ROOT

HEAD = "import numpy as np\ndef mine(evaluate, setting, rng):\n    x = np.zeros(setting.n, bool)\n"
# Its iteration i costs i evaluations, and sets one more bit.
CLIMB = """
    for i in range(1, 99):
        yield x
        evaluate([x] * i)
        x[i - 1] = True
"""


def record_of(body, budget=100, keys=None, **options):
    source = HEAD + textwrap.indent(textwrap.dedent(body).strip(), "    ")
    setting = Setting(None, 4, None, code="mine.py:mine", **keys or {})
    return run_once(setting, 0, 0, budget, source=source.encode(), **options)


def test_iterations_of_any_cost_are_counted_traced_and_recorded():
    run, trace, ranks = record_of(CLIMB, traced=True, fitness_at=[1, 2, 3, 9, 10, 100])
    assert run == Run(4, 10)
    assert trace == [(0, 0), (1, 1), (3, 2), (6, 3), (10, 4)]
    assert ranks == (1, 1, 2, 3, 4, 4)


def test_a_run_may_use_its_whole_budget_and_no_more():
    assert record_of(CLIMB, budget=10).run == Run(4, 10)
    assert record_of(CLIMB, budget=9).run == Run(3, 9, censored=True)


@pytest.mark.parametrize(
    "loop",
    [
        "evaluate(x)",
        "try: evaluate(x)\n    except Exception: pass",
        "try: evaluate(x)\n    except: yield ~x",
    ],
)
def test_the_budget_ends_a_loop_that_does_not_yield_or_catches_exceptions(loop):
    assert record_of(f"yield x\nwhile True:\n    {loop}").run == Run(0, 100, censored=True)


def test_an_optimum_that_is_only_evaluated_ends_a_run_only_under_sampled():
    body = "while True:\n    yield x\n    evaluate(~x), evaluate(x)"
    assert record_of(body, keys={"stop": "sampled"}).run == Run(1, 2)
    assert record_of(body).run.censored


@pytest.mark.parametrize(
    ("body", "cause", "line"),
    [
        ("return x", "generator", None),
        ("yield x", "returned", None),
        ("yield x[:3]", "(3,)", 4),
        ("yield [x, x]", "(2, 4)", 4),
        ("yield '0101'", "'0101'", 4),
        ("yield", "None", 4),
        ("yield x\nevaluate(x + 2)", "holds 2", 5),
        ("yield x\nevaluate(np.zeros((4, 2)))", "(4, 2)", 5),
        ("while True: yield x", "evaluate", 4),
        ("yield x\nyield ~x", "evaluate", 5),
        ("while True: evaluate(x)\nyield x", "budget", None),
        ("yield x\nrng.random(-1)", "ValueError", 5),
        ("yield x\nraise SystemExit", "SystemExit", 5),
        ("yield x x", "SyntaxError", 4),
    ],
)
def test_a_mistake_is_named_with_the_users_line_and_none_of_ours(body, cause, line):
    with pytest.raises(InputError) as caught:
        record_of(body)
    first, *lines = str(caught.value).splitlines()
    assert "mine.py:mine" in first
    assert cause in first
    assert lines == ([f"  mine.py, line {line}: {body.splitlines()[line - 4]}"] if line else [])


def test_a_start_distance_that_the_function_ignores_is_refused():
    assert record_of(CLIMB, keys={"start_distance": 4}).run == Run(4, 10)
    with pytest.raises(InputError, match="start_distance"):
        record_of(CLIMB, keys={"start_distance": 1})


def test_simulate_does_not_run_a_built_in_algorithm_in_the_place_of_a_function():
    with pytest.raises(InputError):
        simulate(Setting("comma", 8, 4, code="mine.py:mine"), max_evaluations=100)


def test_gaussian_noise_is_added_to_the_leading_ones():
    setting = Setting("plus", 5, 1, q=3, noise="gaussian", problem="leadingones")
    values = Evaluator(setting, 2000, np.random.default_rng(0)).evaluate([[1, 1, 0, 1, 1]] * 2000)
    assert stats.kstest(values, stats.norm(2, 3).cdf).pvalue >= ALPHA
    assert stats.kstest(values, stats.norm(2, 9).cdf).pvalue < ALPHA


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "other"), [("accepted", "sampled"), ("sampled", "accepted")])
def test_the_example_has_the_exact_mean_of_its_stopping_rule_and_not_of_the_other(stop, other):
    source, runs = (ROOT / "docs/algorithms.py").read_bytes(), 500
    setting = Setting("comma", 12, 8, q=2, stop=stop, code="algorithms.py:comma")
    mean = np.mean(
        [run_once(setting, 0, i, 10**6, source=source).run.evaluations for i in range(runs)]
    )

    def z(rule):
        exact = exact_runtime(Setting("comma", 12, 8, q=2, stop=rule))
        return abs(mean - exact.mean_evaluations) / exact.sd_evaluations * np.sqrt(runs)

    assert z(stop) < critical_z(ALPHA / 2) < z(other)
