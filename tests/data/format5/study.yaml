seed: 12
seeds_per_job: 3
experiments:
  kept:
    sizes: [8, 12]
    runs: 3
    q: 0.5
    reevaluate: [true, false]
    normalise: n^2
    ylim: [0, null]
    error_bars: ci
    trace: true
    compare: true
    algorithms:
      plus: {selection: plus, lambda: 3}
  large:
    sizes: 1024
    runs: 3
    q: 1
    y: success
    max_evaluations: 80000
    algorithms:
      comma: {selection: comma, lambda: 97}
