seed: 6
seeds_per_job: 3
experiments:
  swept:
    sizes: 16
    runs: 3
    q: [0, 1/n, 0.5]
    trace: true
    algorithms:
      comma: {selection: comma, lambda: floor(6 * ln(n)), label: commas}
  further:
    sizes: 10
    runs: 3
    q: 0.5
    selection: plus
    max_evaluations: 600
    algorithms:
      parents: {mu: 3, lambda: 6}
      keeps: {lambda: 1, reevaluate: false, q: [0, 0.5]}
      samples: {lambda: 2, samples: 3, noise: gaussian, problem: leadingones}
