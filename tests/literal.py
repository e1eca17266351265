"""The paper's Algorithm 1, line by line and slowly. It shares no code with the simulator."""

from itertools import takewhile


def literal_iterations(setting, rng, keep_noisy=False):
    """One run. With `keep_noisy` it makes a classic mistake: it adopts the disturbed string."""
    n = setting.n

    def flip_each(x, rate):
        return [bit ^ (rng.random() < rate / n) for bit in x]

    def disturb(x):
        if setting.noise == "bitwise":
            return flip_each(x, setting.q)
        hit = rng.randrange(n) if rng.random() < setting.q else None
        return [bit ^ (i == hit) for i, bit in enumerate(x)]

    def fitness(x):
        return sum(x if setting.problem == "onemax" else takewhile(bool, x))

    parent, iterations = [rng.randrange(2) for _ in range(n)], 0
    while not all(parent):
        iterations += 1
        offspring = [flip_each(parent, setting.chi) for _ in range(setting.lam)]
        if setting.stop == "sampled" and any(map(all, offspring)):
            break
        seen = [disturb(y) for y in offspring]
        values = [fitness(y) for y in seen]
        best = max(values)
        winner = rng.choice([i for i, value in enumerate(values) if value == best])
        if setting.selection == "comma" or best >= fitness(disturb(parent)):
            parent = (seen if keep_noisy else offspring)[winner]
    return iterations
