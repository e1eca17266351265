# The study of this folder, overrides included. `noisy-ea check` rebuilds it.
seed: 11
max_total_evaluations: 1000000000000
check_paper: false
experiments:
  starts:
    sizes: [12]
    lambda: 9
    chi: 1
    q: 0.5
    stop: accepted
    noise: bitwise
    problem: onemax
    mutation: standard
    beta: 1.5
    p: 1
    mu: 1
    reevaluate: true
    samples: 1
    start_distance: [1, floor(n / 2)]
    runs: 3
    exact_only: false
    trace: true
    y: evaluations
    compare: true
    plot: auto
    error_bars: ci
    title: From a given start
    xlabel: Zeros
    ylabel: ''
    algorithms:
      plus:
        selection: plus
      comma:
        selection: comma
  close:
    sizes: [8]
    selection: plus
    lambda: 3
    chi: 1
    q: 0.5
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
    trace: false
    y: evaluations
    compare: false
    plot: auto
    error_bars: sd
    algorithms:
      tiny:
        problem: 1 + ones / 10 ** 20
      sums:
        problem: sqrt(ones)
        samples: 2
        start_distance: 3
