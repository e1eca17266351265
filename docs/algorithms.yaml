experiments:
  stall:
    sizes: [100]
    q: 1
    runs: 20
    max_evaluations: 20000
    y: fitness
    algorithms:
      built_in: {selection: comma, lambda: 5}
      mine: {code: algorithms.py:comma, lambda: 5}
      median: {code: algorithms.py:median_sampling, samples: 5}
      compact: {code: algorithms.py:compact_ga, mu: 50}
