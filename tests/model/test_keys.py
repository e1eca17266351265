"""Each key has one record, and whatever does not derive from it agrees with it."""

from dataclasses import MISSING, fields, replace
from typing import get_args, get_type_hints

import pytest

from noisy_ea import InputError, Setting, exact_runtime
from noisy_ea.exact.banded.widening import whole_chain
from noisy_ea.exact.dense.hitting_time import dense_moments
from noisy_ea.model import abilities
from noisy_ea.model.keys import CHOICES, KEYS
from noisy_ea.study.document import schema
from noisy_ea.support.locations import ROOT

EXPERIMENT = schema()["properties"]["experiments"]["additionalProperties"]["properties"]
ALGORITHM = EXPERIMENT["algorithms"]["additionalProperties"]["properties"]
IN_STUDY = {name: "sizes" if name == "n" else name for name in KEYS}


def test_the_setting_has_a_field_for_each_key_in_their_order_with_its_default():
    defaults = {f.name: None if f.default is MISSING else f.default for f in fields(Setting)}
    assert defaults.pop("code") is None
    assert list(defaults.items()) == [(key.attribute, key.default) for key in KEYS.values()]


def test_the_schema_has_each_key_for_an_experiment_and_for_an_algorithm():
    assert set(IN_STUDY.values()) == set(ALGORITHM) - {"label", "code"} <= set(EXPERIMENT)


@pytest.mark.parametrize("name", CHOICES)
def test_type_labels_and_schema_have_the_same_choices(name):
    assert get_args(get_type_hints(Setting)[name]) == CHOICES[name]
    assert set(EXPERIMENT[name]["items"]["enum"]) == set(CHOICES[name])


@pytest.mark.parametrize("name", CHOICES)
def test_each_choice_is_defined_in_the_docs_and_can_be_simulated(name):
    method = (ROOT / "docs/method.md").read_text(encoding="utf-8")
    assert [choice for choice in CHOICES[name] if f"`{choice}`" not in method] == []
    assert set(abilities.READABLE_SIMULATOR[name]) == set(CHOICES[name])


def test_the_readable_simulator_takes_every_key():
    assert set(abilities.READABLE_SIMULATOR) == set(KEYS)


def test_a_choice_that_no_solver_lists_gets_no_exact_value():
    setting = Setting("plus", 20, 9, q=1)
    object.__setattr__(setting, "noise", "two-bit")
    assert not any((setting.has_chain, setting.is_plain, setting.is_papers_model))
    with pytest.raises(InputError, match="need a solver for noise = two-bit"):
        exact_runtime(setting)


@pytest.mark.parametrize(
    ("solve", "ability"),
    [(whole_chain, abilities.BANDED_CHAIN), (dense_moments, abilities.DENSE_CHAIN)],
    ids=["banded", "dense"],
)
def test_a_solver_has_a_law_for_each_choice_that_is_listed_for_it(solve, ability):
    setting = Setting("plus", 8, 4, q=0.5)
    for name in CHOICES.keys() & ability.keys():
        for choice in ability[name]:
            assert solve(replace(setting, **{name: choice}))[0] > 0
    with pytest.raises(NotImplementedError, match="lists noise = gaussian"):
        solve(replace(setting, noise="gaussian"))
