experiments:
  reevaluation:
    sizes: 2^6..2^12
    q: [0.01, 0.1, 1]
    reevaluate: [true, false]
    selection: plus
    exact_only: true
    normalise: n * ln(n)
    ylim: [1, 1000]
    algorithms:
      one: {lambda: 1}
      many: {lambda: floor(14 * ln(n))}
