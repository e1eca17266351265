"""The paper's Algorithm 1, line by line and slowly. It shares no code with the simulators."""

import math
from itertools import takewhile


def by_ones(setting, ones):
    n, k = setting.n, setting.k
    if setting.problem == "onemax":
        return ones
    if setting.problem == "max(ones, n - ones)":
        return max(ones, n - ones)
    before, within, at_end = {
        "jump": (ones + k, n - ones, n + k),
        "cliff": (ones, ones - k + 0.5, n - k + 0.5),
        "plateau": (ones, n - k, n),
    }[setting.problem]
    if ones == n:
        return at_end
    return before if ones <= n - k else within


def literal_iterations(
    setting, rng, most_iterations=math.inf, keep_noisy=False, parents_win_ties=False
):
    """Return the iterations of one run, which is stopped after `most_iterations`.

    The options are deliberate mistakes: to adopt the disturbed string, and to favour parents.
    """
    n = setting.n

    def flip_each(x, rate):
        chance, draw = rate / n, rng.random
        return [bit ^ (draw() < chance) for bit in x]

    def flip_one(x):
        hit = rng.randrange(n)
        return [bit ^ (i == hit) for i, bit in enumerate(x)]

    def mutate(x):
        if setting.mutation == "one-bit":
            return flip_one(x)
        if setting.mutation == "heavy-tailed":
            alphas = range(1, n // 2 + 1)
            return flip_each(x, rng.choices(alphas, [alpha**-setting.beta for alpha in alphas])[0])
        assert setting.mutation == "standard", "Write this mutation's plain form here."
        return flip_each(x, setting.chi)

    def fitness(x):
        if setting.problem == "leadingones":
            return sum(takewhile(bool, x))
        return by_ones(setting, sum(x))

    def measure(x):
        """The value, and the string that had it."""
        if setting.p < 1 and rng.random() >= setting.p:
            return fitness(x), x
        if setting.noise == "gaussian":
            return fitness(x) + rng.gauss(0, setting.q), x
        if setting.noise == "bitwise":
            x = flip_each(x, setting.q)
            return fitness(x), x
        assert setting.noise == "one-bit", "Write this noise's plain form here."
        if rng.random() < setting.q:
            x = flip_one(x)
        return fitness(x), x

    def evaluated(x):
        if setting.samples == 1:
            value, seen = measure(x)
            return value, x, seen
        values, seen = zip(*(measure(x) for _ in range(setting.samples)), strict=True)
        return sum(values) / setting.samples, x, seen[0]

    best = max(fitness([1] * ones + [0] * (n - ones)) for ones in range(n + 1))
    parents = [evaluated([rng.randrange(2) for _ in range(n)]) for _ in range(setting.mu)]
    iterations = 0
    while iterations < most_iterations and not any(fitness(x) == best for _, x, _ in parents):
        iterations += 1
        offspring = [mutate(rng.choice(parents)[1]) for _ in range(setting.lam)]
        if setting.stop == "sampled" and best in map(fitness, offspring):
            break
        young = [evaluated(y) for y in offspring]
        if keep_noisy:
            young = [(value, seen, seen) for value, _, seen in young]
        old = []
        if setting.selection == "plus":
            old = [evaluated(x) for _, x, _ in parents] if setting.reevaluate else parents
        rng.shuffle(young)
        rng.shuffle(old)
        candidates = old + young if parents_win_ties else young + old
        parents = sorted(candidates, key=lambda candidate: -candidate[0])[: setting.mu]
    return iterations
