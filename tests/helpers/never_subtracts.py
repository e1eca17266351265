"""The mean runtime without re-evaluation, in 120 digits and by sums and products alone."""

import decimal
from decimal import Decimal
from math import comb

import numpy as np


def stored_value_mean(setting):
    with decimal.localcontext(prec=120, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX):
        return float(_mean(setting))


def _mean(setting):
    n = setting.n
    mutation = _flips(n, setting.chi)
    noise = _flips(n, setting.q) if setting.noise == "bitwise" else _one_bit(n, setting.q)
    ends = np.full(n + 1, Decimal(0))
    if setting.stop == "sampled":
        ends, mutation[:, 0] = mutation[:, 0].copy(), Decimal(0)
    looks = mutation @ noise
    at_least = np.hstack([looks[:, ::-1].cumsum(axis=1)[:, ::-1], np.full((n + 1, 1), Decimal(0))])

    # By the parent's true distance: the chance of a step to a lower level, and the time after it.
    leaves = ends * _power_sum(at_least[:, 0] + ends, at_least[:, 0], setting.lam)
    later, mean = np.full(n + 1, Decimal(0)), Decimal(0)
    start = [Decimal(comb(n, d)) / 2**n for d in range(n + 1)]
    if setting.start_distance is not None:
        start = [Decimal(d == setting.start_distance) for d in range(n + 1)]
    for level in range(n + 1):
        wins = _power_sum(at_least[:, level], at_least[:, level + 1], setting.lam)
        steps = wins[:, None] * mutation * noise[:, level]
        times = _solve(steps[1:, 1:].copy(), (leaves + steps[:, 0])[1:], 1 + later[1:])
        later, leaves = later + steps[:, 1:] @ times, leaves + steps.sum(axis=1)
        mean += (start * noise[:, level])[1:] @ times
    return mean


def _solve(steps, leaves, costs):
    """The expected costs until the chain is left. A state that nothing leaves is never entered."""
    pivots = np.full(len(costs), Decimal(1))
    for last in reversed(range(len(costs))):
        pivots[last] = leaves[last] + steps[last, :last].sum() or Decimal(1)
        shares = steps[:last, last] / pivots[last]
        steps[:last, :last] += np.outer(shares, steps[last, :last])
        leaves[:last] += shares * leaves[last]
        costs[:last] += shares * costs[last]
    for state in range(len(costs)):
        costs[state] = (costs[state] + steps[state, :state] @ costs[:state]) / pivots[state]
    return costs


def _power_sum(a, b, lam):
    """(a^λ − b^λ) / (a − b), as the sum of a^i b^(λ−1−i), by doubling."""
    total, a_power, b_power = a * 0 + 1, a, b
    for bit in f"{lam:b}"[1:]:
        total, a_power, b_power = total * (a_power + b_power), a_power**2, b_power**2
        if bit == "1":
            total, a_power, b_power = total * b + a_power, a_power * a, b_power * b
    return total


def _flips(n, rate):
    flip, stay = Decimal(rate) / n, (n - Decimal(rate)) / n  # The rate is exact, and so is this.
    laws = [np.array([Decimal(1)])]
    for _ in range(n):
        laws.append(np.convolve(laws[-1], np.array([stay, flip])))
    return np.array([np.convolve(laws[d][::-1], laws[n - d]) for d in range(n + 1)])


def _one_bit(n, q):
    matrix = np.diag(np.full(n + 1, 1 - Decimal(q))) + Decimal(0)
    for d in range(n):
        matrix[d, d + 1], matrix[d + 1, d] = Decimal(q) * (n - d) / n, Decimal(q) * (d + 1) / n
    return matrix
