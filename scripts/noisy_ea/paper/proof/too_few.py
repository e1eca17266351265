"""Theorem B: its three steps with both sides at every distance, and its bound on the iterations."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from noisy_ea import exact
from noisy_ea.model.setting import Setting
from noisy_ea.paper.proof.inequalities import Sides
from noisy_ea.paper.proof.iteration import Floats, symbols_of
from noisy_ea.paper.symbols import chance_to_lose

# A control takes a D that is so many times too large.
EXAGGERATED = 30


class Constants(NamedTuple):
    """In the symbols of the article."""

    W: float  # At least this often, a winner that looks one bit worse is accepted.
    K: float
    D: float  # Up to this distance, the parent is pushed away from the optimum.
    rate: float  # Kλ/n.


def constants_of(setting: Setting) -> Constants:
    x = symbols_of(setting)
    w = chance_to_lose(setting) * x.r * x.s * math.exp((x.lam - 1) * math.log1p(-x.s))
    k = math.expm1(x.chi) + x.chi + setting.q
    return Constants(w, k, x.a * w * x.n / (2 * k * x.lam), k * x.lam / x.n)


def log_bound(setting: Setting) -> float:
    """The logarithm of Theorem B's lower bound on the mean iterations."""
    constants = constants_of(setting)
    return math.log1p(-(0.75**setting.n)) + constants.D * math.log(2) - math.log(constants.rate)


def all_sides(setting: Setting, iterations: float) -> Iterator[tuple[str, Sides]]:
    """With the name of each one's step. `iterations` is E[I], from the solver."""
    law = np.concatenate([steps.parent for steps in exact.all_steps(setting)])[::-1]
    d, gains = np.arange(1.0, setting.n + 1), exact.progress_axis(law)
    step_back, moment = law[:, gains < 0].sum(axis=1), law @ (2.0**gains - 1)
    ours = constants_of(setting)
    # Plus selection with β = 1 has the constants of comma selection.
    careless = constants_of(replace(setting, selection="comma"))
    exaggerated = ours._replace(D=EXAGGERATED * ours.D)

    event = _chance_of_event(setting, d)
    yield "B1", Sides("Pr[F] ≤ Pr[Y ≥ d + 1]", event, step_back)
    yield "B1", Sides("aW − λd(χ + 2q)/n ≤ Pr[F]", _least_chance(setting, ours, d), event)
    wrong = _least_chance(setting, careless, d)
    yield "B1", Sides("the same, with β = 1 under plus", wrong, event, control=True)

    for text, constants, control in (
        ("E[2^(d−Y)] − 1 ≤ (Kλ/n)(d − D)", ours, False),
        (f"the same, with {EXAGGERATED} D", exaggerated, True),
        ("the same, with β = 1 under plus", careless, True),
    ):
        yield "B2", Sides(text, moment, constants.rate * (d - constants.D), control=control)

    fall = 2.0**-d * moment
    yield "B3", Sides("1 − 2^(−d) falls by at most (Kλ/n) 2^(−D)", fall, _most_fall(ours))
    yield "B3", Sides("(1 − (3/4)^n) n 2^D/(Kλ) ≤ E[I]", math.exp(log_bound(setting)), iterations)
    yield (
        "B3",
        Sides(f"that fall, with {EXAGGERATED} D", fall, _most_fall(exaggerated), control=True),
    )


def _chance_of_event(setting: Setting, d: Floats) -> Floats:
    """Pr[F] in closed form: no zero flips in any string, and the ones flip as F asks."""
    x = symbols_of(setting)
    ones, spared = x.n - d, ((1 - x.u) * (1 - x.v)) ** (x.lam * d)
    first = ones * x.p * (1 - x.p) ** (ones - 1)
    others = (1 - (1 - x.p) ** ones) ** (x.lam - 1)
    parent = (1 - x.v) ** d * -np.expm1(ones * math.log1p(-x.v)) if setting.parents_compete else 1
    return x.a * spared * first * others * parent


def _least_chance(setting: Setting, constants: Constants, d: Floats) -> Floats:
    disturbed = setting.lam * d * (setting.chi + 2 * setting.q) / setting.n
    return symbols_of(setting).a * constants.W - disturbed


def _most_fall(constants: Constants) -> float:
    return constants.rate * 2.0**-constants.D
