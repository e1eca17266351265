"""The state of one run of the readable simulator."""

import numpy as np

from noisy_ea.model.setting import Setting
from noisy_ea.simulation.limits import ENDLESS
from noisy_ea.simulation.readable import algorithm
from noisy_ea.simulation.readable.chance import Chance
from noisy_ea.simulation.readable.mutation import mutation_of
from noisy_ea.simulation.readable.noise import noise_of
from noisy_ea.simulation.readable.problem import problem_of
from noisy_ea.simulation.streams import count_ones, random_start


class Evolution:
    """One run of the readable simulator, which can be advanced a piece at a time."""

    def __init__(self, setting: Setting, seed: int, run: int, traced: bool = False) -> None:
        mu, problem = setting.mu, problem_of(setting)
        digits = problem.fitness.shape[1]
        state, strings = random_start(setting, seed, run)
        self.rules = algorithm.Rules(
            problem=problem,
            mutation=mutation_of(setting),
            noise=noise_of(setting),
            mu=mu,
            lam=setting.lam,
            plus=setting.parents_compete,
            reevaluate=setting.reevaluate,
            samples=setting.samples,
            stop_when_sampled=setting.stops_when_sampled,
        )
        self.parents = algorithm.Population(
            strings=strings,
            ones=count_ones(setting, strings),
            value=np.zeros((mu, digits)),
            order=np.arange(mu),
            heirs=np.empty(mu, np.int64),
        )
        self.survivors = algorithm.Survivors(
            value=np.zeros((mu, digits)),
            parent=np.empty(mu, np.int64),
            mutation=np.empty(mu, np.uint64),
            candidate=np.empty(digits),
        )
        self.chance = Chance(
            state=np.array([int.from_bytes(state, "little") | 1], np.uint64),
            taken=np.zeros(setting.n, np.uint8),
        )
        self.iterations = 0
        self.rank, self.top = int(problem.rank[self.parents.ones].max()), problem.top
        self.first_at = np.full(self.top + 1 if traced else 0, -1)

    def rank_after(self, iterations: int) -> int:
        """Return the best parent's rank, once the run has ended or made this many iterations."""
        assert self.iterations <= iterations
        return self.rank

    def advance(self, iterations: int, until: int = ENDLESS) -> None:
        """Run this many iterations, or to an optimum or the iteration `until`."""
        memory = self.rules, self.parents, self.survivors, self.chance, self.first_at
        until = min(self.iterations + iterations, until)
        self.iterations, self.rank = algorithm.advance(self.iterations, until, *memory)
