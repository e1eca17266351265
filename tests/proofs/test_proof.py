"""The check of our own proof: its laws against brute force, and that it can fail."""

import math
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from noisy_ea import Setting, exact_runtime
from noisy_ea.paper.lemmas.drift import profile_at
from noisy_ea.paper.symbols import combined_rate
from noisy_ea.proofs import sharp_form
from noisy_ea.proofs.inequalities import Sides
from noisy_ea.proofs.iteration import laws_of


def table(largest=250):
    return sharp_form.proof_table(SimpleNamespace(largest=largest, solve=exact_runtime))


def test_every_step_holds_and_has_a_control_that_fails():
    found = table()
    assert (found["holds"] != found["control"]).all()
    assert set(found["step"][found["control"]]) == {*"1234567", "B1", "B2", "B3", "faint noise"}
    assert found["cases"].min() > 0


def test_the_identity_notices_a_chain_whose_noise_is_off_by_a_millionth(monkeypatch):
    monkeypatch.setattr(sharp_form, "laws_of", lambda s: laws_of(replace(s, q=s.q * (1 + 1e-6))))
    assert not table(16)["holds"][0]


def test_the_winners_flipped_zeros_have_the_law_that_listing_all_outcomes_gives():
    n, d, chi, q = 3, 2, 0.9, 0.6
    outcomes = []
    for mutation, noise in product(product((0, 1), repeat=n), repeat=2):
        chance = np.prod([chi / n if flip else 1 - chi / n for flip in mutation])
        chance *= np.prod([q / n if flip else 1 - q / n for flip in noise])
        seen = np.bitwise_xor(mutation, noise)
        outcomes.append((chance, sum(mutation[:d]), seen[:d].sum() - seen[d:].sum()))
    law = np.zeros(n + 1)
    for (chance, zeros, gain), (other_chance, _, other_gain) in product(outcomes, repeat=2):
        law[zeros] += chance * other_chance * (1 + np.sign(gain - other_gain))
    assert laws_of(Setting("comma", n, 2, chi, q)).winners_flips[d - 1] == pytest.approx(law)


def test_a_value_that_is_no_number_cannot_pass():
    assert np.isnan(sharp_form.excess(Sides("", np.nan, 1.0))).all()


def test_the_settings_reach_both_ends_of_lambda_with_and_without_noise():
    found = {
        (s.selection, s.q, s.lam) for s in sharp_form.settings(120) if (s.n, s.chi) == (120, 1)
    }
    assert {("plus", 1, 33), ("comma", 1, 33), ("plus", 0, 57_208), ("comma", 0, 57_208)} <= found


@pytest.mark.parametrize("n", [2**10, 2**20, 2**30])
def test_only_comma_selection_has_the_noise_free_drift_times_chi_over_r(n):
    def drift(selection, chi, q):
        lam = math.ceil(-math.log(n) / math.log(1 - math.exp(-2)))
        return profile_at(Setting(selection, n, lam, chi, q), n // 2)["drift"]

    def error_times_n(selection):
        return n * abs(drift(selection, 1, 1) - drift(selection, r, 0) / r)

    r = combined_rate(1, 1, n)
    assert error_times_n("comma") <= 1 + drift("comma", r, 0)
    assert error_times_n("plus") > n / 10**4
