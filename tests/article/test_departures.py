import pytest

from noisy_ea.article.conditions import departures
from noisy_ea.render.pages import prose
from noisy_ea.study.load import load_study
from project import PAPER


@pytest.mark.parametrize(
    ("config", "reason"),
    [
        ({"seed": 9, "seeds_per_job": 7}, None),
        ({"runs": 99}, "100 runs"),
        ({"exact_only": True}, "100 runs"),
        ({"max_size": "2^999"}, "max_size"),
        ({"max_size": 256}, "max_size"),
        ({"experiments": {"figure1": {"stop": "sampled"}}}, "other settings"),
        ({"experiments": {"figure2": {"plot": "normalised"}}}, "other axes"),
    ],
    ids=str,
)
def test_only_the_papers_own_study_counts_as_it(config, reason):
    found = departures(load_study(PAPER, config))
    assert [reason in text for text in found] == ([True] if reason else [])


def test_a_budget_is_named_for_each_experiment():
    found = departures(load_study(PAPER, {"max_evaluations": "1e12"}))
    assert [text.split(",")[0] for text in found] == [
        "figure1 has a budget",
        "figure2 has a budget",
    ]


def test_numbers_in_prose_are_rounded_and_a_bound_is_rounded_up():
    assert [prose.rounded(x) for x in (1.73, 608, 0.996, 5.42e6)] == ["1.7", "610", "1.0", "5.4e6"]
    assert [prose.percent_at_most(x) for x in (0.00054, 0.0141, 0)] == ["0.06%", "2%", "0.001%"]
