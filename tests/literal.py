"""The paper's Algorithm 1, line by line and slowly. It shares no code with the simulators."""

from itertools import takewhile


def literal_iterations(setting, rng, keep_noisy=False, parents_win_ties=False):
    """One run. The options are mistakes: to adopt the disturbed string, and to favour parents."""
    n = setting.n

    def flip_each(x, rate):
        return [bit ^ (rng.random() < rate / n) for bit in x]

    def disturb(x):
        if setting.noise == "bitwise":
            return flip_each(x, setting.q)
        hit = rng.randrange(n) if setting.noise == "one-bit" and rng.random() < setting.q else None
        return [bit ^ (i == hit) for i, bit in enumerate(x)]

    def fitness(x):
        return sum(x if setting.problem == "onemax" else takewhile(bool, x))

    def evaluated(x):
        seen = [disturb(x) for _ in range(setting.samples)]
        deviation = setting.q if setting.noise == "gaussian" else 0
        total = sum(fitness(y) + (deviation and rng.gauss(0, deviation)) for y in seen)
        return total / setting.samples, x, seen[0]

    parents = [evaluated([rng.randrange(2) for _ in range(n)]) for _ in range(setting.mu)]
    iterations = 0
    while not any(all(x) for _, x, _ in parents):
        iterations += 1
        offspring = [flip_each(rng.choice(parents)[1], setting.chi) for _ in range(setting.lam)]
        if setting.stop == "sampled" and any(map(all, offspring)):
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
