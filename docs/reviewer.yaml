experiments:
  by_hand:
    sizes: [64, 128, 256]
    q: 1
    lambda: floor(14 * ln(n))
    error_bars: ci
    algorithms:
      ours: {selection: comma}
      plain_numpy: {code: algorithms.py:comma}
