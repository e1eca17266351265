"""Three algorithms to copy from. A study names one as in `code: algorithms.py:comma`."""

import numpy as np


def comma(evaluate, setting, rng):
    """Run the paper's (1,λ) EA: the best-looking of λ offspring replaces the parent."""
    parent = rng.random(setting.n) < 0.5
    while True:
        yield parent
        offspring = parent ^ (rng.random((setting.lam, setting.n)) < setting.chi / setting.n)
        parent = offspring[np.argmax(evaluate(offspring))]


def median_sampling(evaluate, setting, rng):
    """Run the (1+1) EA, which judges a string by the median of `samples` evaluations."""

    def median(string):
        return np.median(evaluate([string] * setting.samples))

    parent = rng.random(setting.n) < 0.5
    while True:
        yield parent
        offspring = parent ^ (rng.random(setting.n) < setting.chi / setting.n)
        if median(offspring) >= median(parent):
            parent = offspring


def compact_ga(evaluate, setting, rng):
    """Run the compact GA, whose bit frequencies stand for a population of `mu` strings."""
    frequencies = np.full(setting.n, 0.5)
    winner = rng.random(setting.n) < frequencies
    while True:
        yield winner
        pair = rng.random((2, setting.n)) < frequencies
        loser, winner = pair[np.argsort(evaluate(pair))]
        frequencies += (winner.astype(int) - loser) / setting.mu
        frequencies = frequencies.clip(1 / setting.n, 1 - 1 / setting.n)
