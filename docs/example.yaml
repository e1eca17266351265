seed: 1
experiments:
  strong_noise:
    sizes: [2^6, 2^8, 2^10]
    runs: 20
    chi: 1
    q: 2
    algorithms:
      small:
        selection: comma
        lambda: floor(10 * ln(n))
      large:
        selection: comma
        lambda: floor(40 * ln(n))
