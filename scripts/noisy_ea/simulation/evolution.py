"""The state of one run of the readable simulator."""

from functools import lru_cache

import numpy as np

from noisy_ea.setting import CHOICES, Setting
from noisy_ea.simulation import algorithm
from noisy_ea.simulation.counts import binomial_weights, last_words
from noisy_ea.simulation.streams import random_start, true_fitness


class Evolution:
    def __init__(self, setting: Setting, seed: int, run: int, traced: bool = False) -> None:
        n, mu = setting.n, setting.mu
        state, strings = random_start(setting, seed, run)
        self.rules = algorithm.Rules(
            mu=mu,
            lam=setting.lam,
            plus=setting.selection == "plus",
            reevaluate=setting.reevaluate,
            samples=setting.samples,
            noise=CHOICES["noise"].index(setting.noise),
            q=setting.q,
            leading_ones=setting.problem == "leadingones",
            stop_when_sampled=setting.stop == "sampled",
        )
        self.parents = algorithm.Population(strings, true_fitness(setting, strings), np.zeros(mu))
        self.survivors = algorithm.Survivors(
            np.empty(mu), np.empty(mu, np.int64), np.empty(mu, np.uint64)
        )
        noise_rate = setting.q if setting.noise == "bitwise" else 0
        laws = _flip_law(n, setting.chi), _flip_law(n, noise_rate)
        mutated, disturbed = (np.empty(law.least + law.last_word.size, np.int64) for law in laws)
        self.tools = algorithm.Tools(
            np.array([int.from_bytes(state, "little") | 1], np.uint64),
            *laws,
            mutated,
            disturbed,
            taken=np.zeros(n, np.uint8),
            order=np.arange(mu),
            heirs=np.empty(mu, np.int64),
        )
        self.iterations, self.fitness = 0, int(self.parents.fitness.max())
        self.first_at = np.full(n + 1 if traced else 0, -1)

    def advance(self, iterations: int) -> None:
        memory = self.rules, self.parents, self.survivors, self.tools, self.first_at
        until = self.iterations + iterations
        self.iterations, self.fitness = algorithm.advance(self.iterations, until, *memory)


@lru_cache(maxsize=64)
def _flip_law(n: int, rate: float) -> algorithm.FlipLaw:
    least, weights = binomial_weights(n, rate, n)
    return algorithm.FlipLaw(least, np.array(last_words(weights), np.uint64))
