seed: 11
seeds_per_job: 3
experiments:
  starts:
    sizes: 12
    runs: 3
    q: 0.5
    start_distance: [1, floor(n/2)]
    trace: true
    compare: true
    error_bars: ci
    title: From a given start
    xlabel: Zeros
    ylabel: ""
    lambda: 9
    algorithms:
      plus: {selection: plus}
      comma: {selection: comma}
  close:
    sizes: 8
    runs: 3
    q: 0.5
    selection: plus
    lambda: 3
    algorithms:
      tiny: {problem: "1 + ones / 10^20"}
      sums: {problem: sqrt(ones), samples: 2, start_distance: 3}
