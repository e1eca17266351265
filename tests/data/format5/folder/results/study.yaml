# The study of this folder, overrides included. `noisy-ea check` rebuilds it.
seed: 12
max_total_evaluations: 1000000000000
check_paper: false
experiments:
  kept:
    sizes: [8, 12]
    chi: 1
    q: 0.5
    stop: accepted
    noise: bitwise
    problem: onemax
    mutation: standard
    beta: 1.5
    p: 1
    mu: 1
    reevaluate: [true, false]
    samples: 1
    runs: 3
    exact_only: false
    trace: true
    y: evaluations
    normalise: n ** 2
    compare: true
    plot: auto
    error_bars: ci
    ylim: [0, null]
    algorithms:
      plus:
        selection: plus
        lambda: 3
  large:
    sizes: [1024]
    chi: 1
    q: 1
    stop: accepted
    noise: bitwise
    problem: onemax
    mutation: standard
    beta: 1.5
    p: 1
    mu: 1
    reevaluate: true
    samples: 1
    runs: 3
    exact_only: false
    max_evaluations: 80000
    trace: false
    y: success
    compare: false
    plot: auto
    error_bars: sd
    algorithms:
      comma:
        selection: comma
        lambda: 97
