"""Compute both sides of each identity and finite inequality in the proof of Theorem A.

There is one function for each step of the proof in the article's appendix, whose symbols we use.
Each also yields a control: a statement that is wrong on purpose, to show that the check can fail.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from noisy_ea.paper.lemmas.drift import variable_drift_bound
from noisy_ea.proofs.iteration import Floats, Laws, Symbols

# Gains are tried up to here. In these settings a larger one has a negligible chance.
MOST_GAIN = 12
EXPONENTS = np.array([0.1, 0.5, 1, 2, 4])  # Values of t, besides the two that the proof takes.


class Sides(NamedTuple):
    """The statement that `left` ≤ `right`, or for an identity that they are equal.

    Each side is a number, or an array with an entry for each case, such as each distance.
    """

    text: str
    left: ArrayLike
    right: ArrayLike
    identity: bool = False
    control: bool = False


def all_sides(
    x: Symbols, laws: Laws, iterations: float, until_sampled: float
) -> Iterator[tuple[str, Sides]]:
    """Yield every statement with the number of its step.

    `iterations` is the exact mean E[I] until the optimum is accepted, and `until_sampled` the same
    until it is sampled.
    """
    steps = (
        exact_drift(x, laws),
        losses(x, laws),
        gains(x, laws),
        upper_bound(x, laws, iterations),
        potential(x, laws),
        lower_bound(x, laws, iterations),
        sampling(x, laws, until_sampled),
    )
    for number, step in enumerate(steps, 1):
        yield from ((str(number), sides) for sides in step)


def exact_drift(x: Symbols, laws: Laws) -> Iterator[Sides]:
    """Yield Step 1, the identity for the drift."""
    drift, taken = laws.drift(), laws.winner * laws.accepted
    seen = taken @ laws.gains
    unseen = x.b * (x.n - 2 * laws.distances) * taken.sum(axis=1)
    yield Sides("Δ = E[α(G) (cG − b(n − 2d))]", drift, x.c * seen - unseen, identity=True)
    yield Sides(
        "E[G] = the drift of comma selection at rate p without noise",
        laws.winner @ laws.gains,
        laws.noise_free_progress @ laws.gains,
        identity=True,
    )
    yield Sides(
        "Δ = E[α(G) (aG − b(n − 2d))]", drift, x.a * seen - unseen, identity=True, control=True
    )
    yield Sides("Δ = E[α(G) cG]", drift, x.c * seen, identity=True, control=True)


def losses(x: Symbols, laws: Laws) -> Iterator[Sides]:
    """Yield Step 2, the bound on the apparent loss of the best offspring."""
    loss = np.maximum(-laws.gains, 0)
    loses_at_least = laws.offspring.cumsum(axis=1)[:, laws.gains < 0]
    winners_loss = laws.winner @ loss
    yield Sides(
        "E[G⁻] = Σ Pr[g ≤ −j]^λ", winners_loss, (loses_at_least**x.lam).sum(axis=1), identity=True
    )
    yield Sides("Pr[g ≤ −1] ≤ 1 − s", loses_at_least[:, -1], 1 - x.s)
    yield Sides("E[g⁻] ≤ r", laws.offspring @ loss, x.r)
    yield Sides("E[G⁻] ≤ r(1 − s)^(λ−1)", winners_loss, _most_loss(x))
    yield Sides("E[G⁻] ≤ r(1 − s)^(2λ)", winners_loss, x.r * (1 - x.s) ** (2 * x.lam), control=True)


def _most_loss(x: Symbols) -> float:
    return x.r * (1 - x.s) ** (x.lam - 1)


def gains(x: Symbols, laws: Laws) -> Iterator[Sides]:
    """Yield Step 3, the lower bound on the chance to gain k bits."""
    rows, columns = np.nonzero(np.tri(x.n, MOST_GAIN))
    d, k = rows + 1, columns + 1

    def at_least_k(law: Floats) -> Floats:
        return law[:, ::-1].cumsum(axis=1)[:, ::-1][rows, x.n + k]

    y, accepted = _y(x, d, k), 1 - d * x.v / (k + 1)
    yield Sides("y/λ ≤ Pr[g ≥ k]", y / x.lam, at_least_k(laws.offspring))
    yield Sides("y/(1 + y) ≤ Pr[G ≥ k]", y / (1 + y), at_least_k(laws.winner))
    yield Sides("1 − dv/(k + 1) ≤ α(k)", accepted, laws.accepted[rows, x.n + k])
    yield Sides(
        "ck (1 − dv/(k + 1)) y/(1 + y) − cr(1 − s)^(λ−1) − bn ≤ Δ",
        x.c * k * accepted * y / (1 + y) - x.c * _most_loss(x) - x.b * x.n,
        laws.drift()[rows],
    )
    yield Sides("min(y, 1) ≤ Pr[G ≥ k]", np.minimum(y, 1), at_least_k(laws.winner), control=True)


def _y(x: Symbols, d: np.ndarray, k: np.ndarray | int) -> Floats:
    return x.lam * x.s * (d * x.p / k) ** k


def upper_bound(x: Symbols, laws: Laws, iterations: float) -> Iterator[Sides]:
    """Yield Step 4, which leads to the upper bound on the runtime."""
    n, d = x.n, laws.distances
    far = d[d > n / x.L]
    jump = x.L / np.log(x.L * n / far)
    k = np.floor(jump)
    yield Sides("⌊L/(2ℓ)⌋ ≤ k, for d > n/L", math.floor(x.L / (2 * x.ell)), k)
    yield Sides("k ≤ L/ℓ, for d > n/L", k, x.L / x.ell)
    yield Sides("k ≤ d, for d > n/L", k, far)
    yield Sides("s(rℓ)^k ≤ y, for d > n/L", x.s * (x.r * x.ell) ** k, _y(x, far, k))
    yield Sides("Σ ln(n/d) ≤ n", np.log(n / d).sum(), n)

    near = d[d <= n / x.L]
    waits = np.concatenate([1 + 1 / _y(x, near, 1), 1 / jump])
    bracket = n / x.L + n * (1 + math.log(n)) / (x.lam * x.s * x.r) + (n * x.ell / 2 + n) / x.L
    yield Sides(
        "E[Σ 1/h(d)] ≤ n/L + n(1 + ln n)/(λsr) + (nℓ/2 + n)/L",
        _from_uniform_start(waits.cumsum()),
        bracket,
    )
    if math.isfinite(bound := variable_drift_bound(laws.drift())):
        yield Sides("variable drift: E[I] ≤ E[Σ 1/h(d)], for the largest h ≤ Δ", iterations, bound)
    yield Sides("s(rL)^k ≤ y, for d > n/L", x.s * (x.r * x.L) ** k, _y(x, far, k), control=True)


def _from_uniform_start(values: Floats) -> float:
    """Average a function of the distance over a uniform start. It is 0 at the optimum."""
    n = len(values)
    return float(special.binom(n, np.arange(1, n + 1)) @ values / 2.0**n)


def potential(x: Symbols, laws: Laws) -> Iterator[Sides]:
    """Yield Step 5, by which the potential φ falls by at most 1 in an iteration."""
    d, z = laws.distances, np.arange(x.n + 1.0)
    flips, f = x.u * d, _f(x, d)
    yield Sides(
        "Pr[g ≥ 1, given that a certain zero has flipped] ≤ s + dp",
        laws.flips_and_better @ z / flips,
        x.s + d * x.p,
    )
    possible = (laws.gains <= 0) & (laws.offspring > 0)
    yield Sides(
        "Pr[an offspring wins, given its g ≤ 0] ≤ 1/(λs)",
        laws.winner[possible] / laws.offspring[possible] / x.lam,
        1 / (x.lam * x.s),
    )
    yield Sides(
        "E[Z] ≤ ud (λ(s + dp) + 1/s)",
        laws.winners_flips @ z,
        flips * (x.lam * (x.s + d * x.p) + 1 / x.s),
    )
    for k in (2, 3):
        yield Sides(
            "E[binom(Z, k)] ≤ λ(ud)^k/k!, for k = 2 and 3",
            laws.winners_flips @ special.binom(z, k),
            x.lam * flips**k / math.factorial(k),
        )
    squares = (z**2).cumsum()
    in_binomials = z + 3 * special.binom(z, 2) + 2 * special.binom(z, 3)
    yield Sides("S = Z + 3 binom(Z, 2) + 2 binom(Z, 3)", squares, in_binomials, identity=True)
    yield Sides("E[S] ≤ f(d)", laws.winners_flips @ squares, f)
    higher, lower = np.tril_indices(x.n)
    yield Sides("1/f(d − j) ≤ (j + 1)²/f(d)", 1 / f[lower], (higher - lower + 1) ** 2 / f[higher])
    yield Sides("φ falls by at most 1", _expected_fall((1 / f).cumsum(), laws), 1)
    yield Sides(
        "φ falls by at most 1, with f(d) = udλs/2",
        _expected_fall((2 / (flips * x.lam * x.s)).cumsum(), laws),
        1,
        control=True,
    )


def _f(x: Symbols, d: Floats) -> Floats:
    further = x.lam * d / x.n * (x.r + 3 * x.chi / 2 + x.chi**2 / 3)
    return x.u * d * (x.lam * x.s + 1 / x.s + further)


def _expected_fall(values: Floats, laws: Laws, sampled: bool = False) -> Floats:
    """Return how much a potential falls in one iteration on average, from each distance.

    `values` has the potential at distances 1 to n, and it is 0 at the optimum.
    """
    progress = laws.sampled_progress if sampled else laws.progress
    after = (laws.distances[:, None] - laws.gains).clip(0, len(values)).astype(int)
    return (progress * (values[:, None] - np.append(0, values)[after])).sum(axis=1)


def lower_bound(x: Symbols, laws: Laws, iterations: float) -> Iterator[Sides]:
    """Yield Step 6, which leads to the lower bound on the runtime."""
    d, z, drift = laws.distances, np.arange(x.n + 1.0), laws.drift()
    winners_gain = laws.winner @ np.maximum(laws.gains, 0)
    t = np.append(EXPONENTS, [math.log(x.L / x.ell), x.L / 2])[:, None]
    yield Sides("E[G⁺] ≤ (L + dp(exp(t) − 1))/t", winners_gain, (x.L + d * x.p * np.expm1(t)) / t)
    yield Sides("Δ ≤ cE[G⁺] + bn", drift, x.c * winners_gain + x.b * x.n)
    yield Sides("Δ ≤ Δ*", drift, _most_drift(x))

    near, f = d <= x.n / math.sqrt(x.lam), _f(x, d)
    yield Sides(
        "Δ ≤ 2c(1 + r/L) + bn, for d ≤ n/√λ", drift[near], 2 * x.c * (1 + x.r / x.L) + x.b * x.n
    )
    yield Sides("χs√λ ≤ f(d), for d > n/√λ", x.chi * x.s * math.sqrt(x.lam), f[~near])
    yield Sides("S ≤ Z³", (z**2).cumsum(), z**3)
    yield Sides("Z³ ≤ 87 exp(Z/4)", z**3, 87 * np.exp(z / 4))
    yield Sides(
        "E[exp(Z/4)] ≤ (λ exp(χ(e − 1)))^(1/4)",
        laws.winners_flips @ np.exp(z / 4),
        (x.lam * math.exp(x.chi * (math.e - 1))) ** (1 / 4),
    )
    psi = _psi(x, d)
    yield Sides(
        "additive drift: E[ψ(X₀)] over ψ's largest expected fall ≤ E[I]",
        _from_uniform_start(psi) / _expected_fall(psi, laws).max(),
        iterations,
    )
    yield Sides("Δ ≤ cE[G⁺]", drift, x.c * winners_gain, control=True)


def _most_drift(x: Symbols) -> float:
    return x.c * (x.L + x.r * x.L / x.ell) / math.log(x.L / x.ell) + x.b * x.n


def _psi(x: Symbols, d: Floats) -> Floats:
    return (1 / _f(x, d)).cumsum() + d / _most_drift(x)


def sampling(x: Symbols, laws: Laws, iterations: float) -> Iterator[Sides]:
    """Yield Step 7, which extends the lower bound to the other stopping rule."""
    d, m = laws.distances, math.ceil(x.L) + 3
    psi, far = _psi(x, d), d > m
    cut = np.maximum(psi - psi[m - 1], 0)
    fall = _expected_fall(cut, laws, sampled=True)
    samples_optimum = laws.sampled_progress[np.arange(x.n), x.n + np.arange(1, x.n + 1)]
    yield Sides("Pr[the optimum is sampled] ≤ λu^d", samples_optimum, x.lam * x.u**d)
    yield Sides("λu^m ≤ u³", math.log(x.lam) + m * math.log(x.u), 3 * math.log(x.u))
    yield Sides("under sampling, ψ* does not fall for d ≤ m", fall[~far] + 1, 1)
    yield Sides(
        "under sampling, ψ* falls by at most ψ's fall + u³ψ(n), for d > m",
        fall[far],
        _expected_fall(psi, laws)[far] + x.u**3 * psi[-1],
    )
    yield Sides(
        "ψ(m) ≤ (1 + ln m)/(uλs) + m/Δ*",
        psi[m - 1],
        (1 + math.log(m)) / (x.u * x.lam * x.s) + m / _most_drift(x),
    )
    yield Sides(
        "additive drift: E[ψ*(X₀)] over ψ*'s largest expected fall ≤ E[I], under sampling",
        _from_uniform_start(cut) / fall.max(),
        iterations,
    )
    phi_falls = _expected_fall((1 / _f(x, d)).cumsum(), laws, sampled=True)
    yield Sides("under sampling, φ falls by at most 1", phi_falls, 1, control=True)
