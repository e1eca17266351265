seed: 13
seeds_per_job: 3
experiments:
  stored:
    sizes: [8, 12]
    runs: 3
    q: 0.5
    reevaluate: [true, false]
    trace: true
    compare: true
    algorithms:
      plus: {selection: plus, lambda: 3}
  shares:
    sizes: 10
    runs: 3
    q: 1
    y: ecdf
    max_evaluations: 300
    algorithms:
      comma: {selection: comma, lambda: 9, label: "The (1,9) EA"}
