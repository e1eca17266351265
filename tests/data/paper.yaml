# config.yaml as it ships. The tests read this copy, so that yours is free to edit.
seed: 0
experiments:
  figure1:
    sizes: [64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
    runs: 100
    chi: 1
    q: 1
    plot: normalised
    algorithms:
      plus:
        selection: plus
        lambda: floor(14 * ln(n))
      comma:
        selection: comma
        lambda: floor(14 * ln(n))
  figure2:
    sizes: [64, 128, 256, 512, 1024]
    runs: 100
    chi: 1
    q: 0.01
    plot: raw
    algorithms:
      plus:
        selection: plus
        lambda: floor(ln(n))
      one_plus_one:
        selection: plus
        lambda: 1
