"""The algorithms as one would write them without a compiler, as baselines for the simulators."""

import random

import numpy as np
from deap import tools

from noisy_ea import Setting


def dense_numpy(setting: Setting, iterations: int) -> int:
    """Run these iterations vectorised over the offspring, and return the evaluations made.

    It draws float32 numbers, which are the cheapest uniform numbers that NumPy has.
    """
    rng, n, lam = np.random.default_rng(0), setting.n, setting.lam

    def flipped(strings: np.ndarray, rows: int, rate: float) -> np.ndarray:
        return strings ^ (rng.random((rows, n), np.float32) < rate / n)

    parent = rng.random(n) < 0.5
    for _ in range(iterations):
        offspring = flipped(parent, lam, setting.chi)
        seen = flipped(offspring, lam, setting.q).sum(axis=1)
        if seen.max() >= flipped(parent, 1, setting.q).sum():
            parent = offspring[seen.argmax()]
    return iterations * (lam + 1)


def plain_comma(setting: Setting, run: int, budget: int) -> int:
    """Make a run of `comma` in docs/algorithms.py as a loop that does its own noise.

    Return its evaluations.
    """
    rng, n, lam = np.random.default_rng(run), setting.n, setting.lam
    parent, evaluations = rng.random(n) < 0.5, 0
    while not parent.all() and evaluations + lam <= budget:
        offspring = parent ^ (rng.random((lam, n)) < setting.chi / n)
        seen = offspring ^ (rng.random((lam, n)) < setting.q / n)
        parent = offspring[np.argmax(seen.sum(axis=1))]
        evaluations += lam
    return evaluations


def deap_operators(setting: Setting, iterations: int) -> int:
    """Run these iterations with DEAP's mutation operator, and return the evaluations made."""

    def flipped(string: list[int], rate: float) -> list[int]:
        return tools.mutFlipBit(string.copy(), rate / setting.n)[0]

    random.seed(0)
    parent = random.choices((0, 1), k=setting.n)
    for _ in range(iterations):
        offspring = [flipped(parent, setting.chi) for _ in range(setting.lam)]
        # max takes the first of equals, so the parent, which comes last, loses ties.
        parent = max([*offspring, parent], key=lambda string: sum(flipped(string, setting.q)))
    return iterations * (setting.lam + 1)
