# The study of this folder, overrides included. `noisy-ea check` rebuilds it.
seed: 6
max_total_evaluations: 1000000000000
check_paper: false
experiments:
  swept:
    sizes: [16]
    chi: 1
    q: [0, 1 / n, 0.5]
    stop: accepted
    noise: bitwise
    problem: onemax
    mu: 1
    reevaluate: true
    samples: 1
    runs: 3
    exact_only: false
    trace: true
    plot: auto
    algorithms:
      comma:
        label: commas
        selection: comma
        lambda: floor(6 * ln(n))
  further:
    sizes: [10]
    selection: plus
    chi: 1
    q: 0.5
    stop: accepted
    noise: bitwise
    problem: onemax
    mu: 1
    reevaluate: true
    samples: 1
    runs: 3
    exact_only: false
    max_evaluations: 600
    trace: false
    plot: auto
    algorithms:
      parents:
        lambda: 6
        mu: 3
      keeps:
        lambda: 1
        q: [0, 0.5]
        reevaluate: false
      samples:
        lambda: 2
        noise: gaussian
        problem: leadingones
        samples: 3
