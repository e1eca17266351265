# Our studies, not the authors'. The first word of a name says which question it serves.
seeds_per_job: 5
experiments:
  one_bit q = 0.5: &one_bit
    noise: one-bit
    q: 0.5
    sizes: [2^6, 2^8, 2^10, 2^12, 2^14]
    runs: 30
    algorithms:
      plus: &plus {selection: plus, lambda: floor(14 * ln(n))}
      comma: &comma {selection: comma, lambda: floor(14 * ln(n))}
  one_bit q = 1:
    <<: *one_bit
    q: 1

  leading_ones q = 0: &leading_ones
    problem: leadingones
    q: 0
    sizes: [16, 32, 64, 128, 256, 512]
    runs: 30
    max_evaluations: 1e7
    algorithms:
      plus: *plus
      comma: *comma
      one_plus_one: {selection: plus, lambda: 1}
  # Fewer runs, because under noise the (1+1) EA spends its whole budget on nearly every one.
  leading_ones q = 0.1: {<<: *leading_ones, q: 0.1, runs: 10}
  leading_ones q = 1: {<<: *leading_ones, q: 1, runs: 10}
