# The study of this folder, overrides included. `noisy-ea check` rebuilds it.
seed: 13
max_total_evaluations: 1000000000000
check_paper: false
experiments:
  stored:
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
    compare: true
    plot: auto
    error_bars: sd
    algorithms:
      plus:
        selection: plus
        lambda: 3
  shares:
    sizes: [10]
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
    max_evaluations: 300
    trace: false
    y: ecdf
    compare: false
    plot: auto
    error_bars: sd
    algorithms:
      comma:
        label: The (1,9) EA
        selection: comma
        lambda: 9
