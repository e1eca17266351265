"""Describe one iteration at every distance, in the symbols of the article's appendix."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from noisy_ea import exact
from noisy_ea.model.setting import Setting

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Symbols:
    """The constants that the proofs derive from a setting."""

    n: int
    lam: int
    chi: float
    u: float  # The chance that mutation flips a bit,
    v: float  # that noise does,
    p: float  # and that just one of them does.
    r: float
    s: float  # The chance that an offspring looks like its parent.
    a: float  # The chance that a bit is flipped if it looks so,
    b: float  # and if it does not.
    c: float
    L: float
    ell: float


def symbols_of(setting: Setting) -> Symbols:
    """Compute the proofs' constants for a setting."""
    n, u, v = setting.n, setting.chi / setting.n, setting.q / setting.n
    p = u + v - 2 * u * v
    a, b, log_lambda = u * (1 - v) / p, u * v / (1 - p), math.log(setting.lam)
    return Symbols(
        n=n,
        lam=setting.lam,
        chi=setting.chi,
        u=u,
        v=v,
        p=p,
        r=n * p,
        s=math.exp(n * math.log1p(-p)),
        a=a,
        b=b,
        c=a - b,
        L=log_lambda,
        ell=math.log(log_lambda) if log_lambda else -math.inf,
    )


@dataclass(frozen=True)
class Laws:
    """The probability distributions of one iteration.

    Each has a row for every distance from 1 to n, and most have a column for every gain from −n to
    n. A gain is a decrease of the distance, and an apparent gain is one as seen under noise.
    """

    distances: Floats
    gains: Floats  # From −n to n.
    offspring: Floats  # Of g, an offspring's apparent gain.
    winner: Floats  # Of G, the winner's.
    accepted: Floats  # α(G).
    progress: Floats  # Of the parent's true gain.
    sampled_progress: Floats  # The same, if sampling the optimum counts as reaching it.
    noise_free_progress: Floats  # The same for comma selection without noise, at rate p.
    # A column for each Z from 0 to n, the zeros that mutation has flipped.
    winners_flips: Floats
    flips_and_better: Floats  # The chance that an offspring has this Z, and g ≥ 1.

    def drift(self) -> Floats:
        """Return the parent's expected true gain at each distance."""
        return self.progress @ self.gains


def laws_of(setting: Setting) -> Laws:
    """Compute the distributions for a setting.

    All but the last two come from the solver, which knows nothing of the proof.
    """
    n = setting.n
    progress, winner = _from_chain(setting)
    _, offspring = _from_chain(replace(setting, selection="comma", lam=1))
    noise_free = Setting("comma", n, setting.lam, chi=symbols_of(setting).r, q=0)
    joint = _flips_and_gain(n, setting.chi, setting.q)
    # Given its apparent gain, the winner is distributed like any other offspring.
    selected = np.divide(winner, offspring, out=np.zeros_like(winner), where=offspring > 0)
    return Laws(
        distances=np.arange(1.0, n + 1),
        gains=np.arange(-n, n + 1.0),
        offspring=offspring,
        winner=winner,
        accepted=_accepted(setting),
        progress=progress,
        sampled_progress=_from_chain(replace(setting, stop="sampled"))[0],
        noise_free_progress=_from_chain(noise_free)[0],
        winners_flips=(joint @ selected[:, :, None])[:, :, 0],
        flips_and_better=joint[:, :, n + 1 :].sum(axis=2),
    )


def accepted_loss(setting: Setting) -> Floats:
    """Return E[α(G) G⁻], the expected apparent loss that is accepted, at each distance."""
    _, winner = _from_chain(setting)
    losses = np.maximum(np.arange(setting.n, -setting.n - 1, -1), 0)
    return (winner * _accepted(setting)) @ losses


def _accepted(setting: Setting) -> Floats:
    """Return α(G), the chance that the best offspring is accepted, by distance and gain."""
    n = setting.n
    if not setting.parents_compete:
        return np.ones((n, 2 * n + 1))
    if not setting.q:
        return np.tile(np.arange(-n, n + 1) >= 0, (n, 1)).astype(float)
    # The parent's noise has the law of a mutation at that rate.
    parents_gain, _ = _from_chain(Setting("comma", n, 1, chi=setting.q, q=0))
    return parents_gain.cumsum(axis=1)


def _from_chain(setting: Setting) -> tuple[Floats, Floats]:
    """Return the distributions of the parent's true gain and the best offspring's apparent gain."""
    chunks = list(exact.all_steps(setting))
    return (
        _over_all_gains((steps.parent for steps in chunks), setting.n),
        _over_all_gains((steps.noisy_winner for steps in chunks), setting.n),
    )


def _over_all_gains(chunks: Iterable[Floats], n: int) -> Floats:
    """Join the solver's chunks into one array, with a column for every gain from −n to n."""
    laws = np.concatenate(list(chunks))[::-1]
    padded = np.pad(laws, ((0, 0), (n, n)))
    middle = padded.shape[1] // 2
    return padded[:, middle - n : middle + n + 1]


@lru_cache(maxsize=1)
def _flips_and_gain(n: int, chi: float, q: float) -> Floats:
    """Return an offspring's joint distribution of Z and g at each distance, built bit by bit.

    Z counts the zeros that mutation flips, and g is the apparent gain.
    """
    u, v = chi / n, q / n
    looks_flipped = u * (1 - v) + (1 - u) * v
    losses = [np.ones(1)]  # For each number of ones, the law of how many look flipped.
    for _ in range(n):
        losses.append(np.convolve(losses[-1], [1 - looks_flipped, looks_flipped]))

    joint = np.zeros((n, n + 1, 2 * n + 1))
    zeros = np.ones((1, 1))  # Rows: the zeros that are flipped. Columns: those that look so.
    for d in range(1, n + 1):
        fewer, zeros = zeros, np.zeros((d + 1, d + 1))
        zeros[:-1, :-1] += (1 - u) * (1 - v) * fewer
        zeros[:-1, 1:] += (1 - u) * v * fewer
        zeros[1:, :-1] += u * v * fewer
        zeros[1:, 1:] += u * (1 - v) * fewer
        gain_given_seen = np.zeros((d + 1, 2 * n + 1))
        for seen in range(d + 1):
            gain_given_seen[seen, d + seen : n + seen + 1] = losses[n - d][::-1]
        joint[d - 1, : d + 1] = zeros @ gain_given_seen
    joint.setflags(write=False)
    return joint
