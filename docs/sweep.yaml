experiments:
  my_sweep:
    sizes: [256]
    runs: 20
    q: [0, 0.25, 0.5, 0.75, 1, 1.25]
    chi: [0.5, 1]
    algorithms:
      my_ea:
        selection: comma
        lambda: floor(14 * ln(n))
