"""Compute both sides of each step in the proof of Theorem B.

That theorem says that with too few offspring, the runtime is super-polynomial. The article's
appendix has the proof, and defines the symbols that are used here.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from noisy_ea import exact
from noisy_ea.model.setting import Setting
from noisy_ea.paper.symbols import chance_to_lose
from noisy_ea.proofs.inequalities import Sides
from noisy_ea.proofs.iteration import Floats, accepted_loss, symbols_of

# A control takes a D that is this many times too large.
EXAGGERATED = 30


class Constants(NamedTuple):
    """The constants of Theorem B's bound."""

    W: float  # At least this often, a winner that looks one bit worse is accepted.
    K: float
    D: float  # Up to this distance, the parent is pushed away from the optimum.
    rate: float  # Kλ/n.


def constants_of(setting: Setting) -> Constants:
    """Compute Theorem B's constants for a setting."""
    x = symbols_of(setting)
    w = chance_to_lose(setting) * x.r * x.s * math.exp((x.lam - 1) * math.log1p(-x.s))
    k = math.expm1(x.chi) + x.chi + setting.q
    return Constants(w, k, x.a * w * x.n / (2 * k * x.lam), k * x.lam / x.n)


def log_bound(setting: Setting) -> float:
    """Return the logarithm of Theorem B's lower bound on the mean iterations."""
    constants = constants_of(setting)
    return math.log1p(-(0.75**setting.n)) + constants.D * math.log(2) - math.log(constants.rate)


def all_sides(setting: Setting, iterations: float) -> Iterator[tuple[str, Sides]]:
    """Yield each statement of the proof, and its controls, with the name of its step.

    A control is wrong on purpose, to show that the check can fail. `iterations` is the exact mean
    number of iterations, E[I].
    """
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
    text = "aW − λd(χ + 2q)/n ≤ Pr[F], with β = 1 under plus"
    yield "B1", Sides(text, wrong, event, control=True)

    for text, constants, control in (
        ("E[2^(d−Y)] − 1 ≤ (Kλ/n)(d − D)", ours, False),
        (f"E[2^(d−Y)] − 1 ≤ (Kλ/n)(d − {EXAGGERATED}D)", exaggerated, True),
        ("E[2^(d−Y)] − 1 ≤ (Kλ/n)(d − D), with β = 1 under plus", careless, True),
    ):
        yield "B2", Sides(text, moment, constants.rate * (d - constants.D), control=control)

    fall, most_fall = 2.0**-d * moment, _most_fall(ours)
    yield "B3", Sides("1 − 2^(−d) falls by at most (Kλ/n) 2^(−D)", fall, most_fall)
    yield "B3", Sides("(1 − (3/4)^n) n 2^D/(Kλ) ≤ E[I]", math.exp(log_bound(setting)), iterations)
    text = f"1 − 2^(−d) falls by at most (Kλ/n) 2^(−{EXAGGERATED}D)"
    yield "B3", Sides(text, fall, _most_fall(exaggerated), control=True)

    # For longer times, the bound on the tail is above 1 and says nothing.
    times, ended = _chances_to_end(law, longest=1 / most_fall)
    rise, distances = times * most_fall, np.arange(setting.n + 1)
    on_average = special.binom(setting.n, distances) / 2.0**setting.n @ ended
    yield "B3", Sides("Pr[I ≤ t] ≤ (3/4)^n + tKλ/(n 2^D)", on_average, 0.75**setting.n + rise)
    # That bound has so much room that it would hide a mistake. It is the average of this one.
    at_start = 2.0 ** -d[:, None]
    yield "B3", Sides("Pr[I ≤ t from d] ≤ 2^(−d) + tKλ/(n 2^D)", ended[1:], at_start + rise)
    yield "B3", Sides("Pr[I ≤ t from d] ≤ tKλ/(n 2^D)", ended[1:], rise, control=True)

    if setting.parents_compete and not setting.stops_when_sampled:
        yield from (("faint noise", sides) for sides in _loss_under_faint_noise(setting))


def _chances_to_end(law: Floats, longest: float) -> tuple[Floats, Floats]:
    """Return the times t = 1, 2, 4, … up to `longest`, and Pr[I ≤ t] by start distance and time.

    `law` has the law of the progress in one iteration, with a row for each distance from 1 to n.
    """
    n = len(law)
    distances = np.arange(n + 1)
    after = (distances[1:, None] - exact.progress_axis(law)).clip(0, n).astype(int)
    steps = np.zeros((n + 1, n + 1))
    steps[0, 0] = 1
    np.add.at(steps, (distances[1:, None], after), law)
    times = np.exp2(np.arange(max(int(longest), 1).bit_length()), dtype=float)
    ended = [steps[:, 0].copy()]
    for _ in times[1:]:
        steps[steps < 1e-100] = 0  # Products that underflow are very slow.
        steps = steps @ steps
        ended.append(steps[:, 0].copy())
    return times, np.array(ended).T


def _loss_under_faint_noise(setting: Setting) -> Iterator[Sides]:
    """Yield the bound that replaces Step 2 under plus selection, and its control."""
    x, beta, loss = symbols_of(setting), chance_to_lose(setting), accepted_loss(setting)
    most = x.r * (1 - x.s) ** (x.lam - 1)
    yield Sides("E[α(G) G⁻] ≤ βr(1 − s)^(λ−1)", loss, beta * most)
    yield Sides("E[α(G) G⁻] ≤ β²r(1 − s)^(λ−1)", loss, beta**2 * most, control=True)


def _chance_of_event(setting: Setting, d: Floats) -> Floats:
    """Return Pr[F], where F is the event of Step B1 that makes the parent worse."""
    x = symbols_of(setting)
    ones, spared = x.n - d, ((1 - x.u) * (1 - x.v)) ** (x.lam * d)
    first = ones * x.p * (1 - x.p) ** (ones - 1)
    others = (1 - (1 - x.p) ** ones) ** (x.lam - 1)
    parent = (1 - x.v) ** d * -np.expm1(ones * math.log1p(-x.v)) if setting.parents_compete else 1
    return x.a * spared * first * others * parent


def _least_chance(setting: Setting, constants: Constants, d: Floats) -> Floats:
    """Return Step B1's lower bound on Pr[F]."""
    disturbed = setting.lam * d * (setting.chi + 2 * setting.q) / setting.n
    return symbols_of(setting).a * constants.W - disturbed


def _most_fall(constants: Constants) -> float:
    """Return Step B3's bound on how much the potential falls in one iteration."""
    return constants.rate * 2.0**-constants.D
