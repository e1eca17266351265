# How small may λ be? Each setting is searched from λ = 1 up to the lambda given here.
exact_only: true
experiments:
  q = 0: &map
    q: 0
    sizes: [2^6, 2^8, 2^10, 2^12, 2^14]
    algorithms:
      plus: {selection: plus, lambda: 256}
      comma: {selection: comma, lambda: 256}
  q = 0.01: {<<: *map, q: 0.01}
  q = 0.1: {<<: *map, q: 0.1}
  q = 0.5: {<<: *map, q: 0.5}
  q = 1: {<<: *map, q: 1}
  q = 2: {<<: *map, q: 2}
