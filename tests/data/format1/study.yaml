seed: 5
seeds_per_job: 2
experiments:
  old:
    sizes: [16, 32]
    runs: 4
    q: 0.5
    algorithms:
      plus: {selection: plus, lambda: 12}
      comma: {selection: comma, lambda: floor(5 * ln(n))}
  capped:
    sizes: 12
    runs: 3
    q: 1
    problem: leadingones
    max_evaluations: 600
    algorithms:
      plus: {selection: plus, lambda: 4}
