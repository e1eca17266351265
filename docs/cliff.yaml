experiments:
  cliff:
    problem: cliff
    sizes: [30]
    k: 10
    q: [0, 0.001, 0.01, 0.03, 0.1, 0.3, 1, 3]
    exact_only: true
    algorithms:
      plus: {selection: plus, lambda: 7}
      comma: {selection: comma, lambda: 7}
