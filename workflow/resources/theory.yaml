# Where the theorem and the lemmas are checked. The first word of a name says what for.
exact_only: true
experiments:
  growth_n:
    sizes: &growth [2^6, 2^7, 2^8, 2^9, 2^10, 2^11, 2^12, 2^13, 2^14, 2^16, 2^18]
    q: 1
    algorithms: &paper
      plus: {selection: plus, lambda: floor(14 * ln(n))}
      comma: {selection: comma, lambda: floor(14 * ln(n))}
  noise_free: {sizes: *growth, q: 0, algorithms: *paper}

  growth_lambda ⌊14 ln n⌋: {sizes: &wide [2^8, 2^10, 2^12, 2^14, 2^16], q: 1, algorithms: *paper}
  growth_lambda ⌈ln² n⌉:
    sizes: *wide
    q: 1
    algorithms:
      plus: {selection: plus, lambda: ceil(ln(n)^2)}
      comma: {selection: comma, lambda: ceil(ln(n)^2)}
  growth_lambda √n:
    sizes: *wide
    q: 1
    algorithms:
      plus: {selection: plus, lambda: sqrt(n)}
      comma: {selection: comma, lambda: sqrt(n)}
  growth_lambda n:
    sizes: *wide
    q: 1
    algorithms: &linear
      plus: {selection: plus, lambda: n}
      comma: {selection: comma, lambda: n}

  rates χ = 1, q = 0:
    sizes: &rates [2^8, 2^10, 2^12, 2^14]
    q: 0
    algorithms: &lemma12
      plus:
        selection: plus
        lambda: &c_ln_n ceil(-2 / ln(1 - exp(-chi - q)) * ln(n))
      comma: {selection: comma, lambda: *c_ln_n}
  rates χ = 1, q = 0.1: {sizes: *rates, q: 0.1, algorithms: *lemma12}
  rates χ = 1, q = 1: {sizes: *rates, q: 1, algorithms: *lemma12}
  rates χ = 1, q = 2: {sizes: *rates, q: 2, algorithms: *lemma12}
  rates χ = 0.5, q = 1: {sizes: *rates, chi: 0.5, q: 1, algorithms: *lemma12}
  rates χ = 2, q = 0.5: {sizes: *rates, chi: 2, q: 0.5, algorithms: *lemma12}

  controls (1+1) EA, q = 0.01:
    sizes: &short [2^6, 2^7, 2^8, 2^9, 2^10, 2^11, 2^12]
    q: 0.01
    algorithms:
      one_plus_one: {selection: plus, lambda: 1}
  controls λ = ⌊2 ln n⌋, q = 1:
    sizes: *short
    q: 1
    algorithms:
      plus: {selection: plus, lambda: floor(2 * ln(n))}
      comma: {selection: comma, lambda: floor(2 * ln(n))}

  lemmas paper: {sizes: [2^6, 2^8, 2^10, 2^12, 2^14, 2^15], q: 1, algorithms: *paper}
  # Only from λ = 5504 on does Lemma 9 promise more than one bit.
  lemmas large λ: {sizes: [2^13], q: 1, algorithms: *linear}
  lemmas weak noise: {sizes: [2^10], q: 0.1, algorithms: *lemma12}
  lemmas weak mutation: {sizes: [2^10], chi: 0.5, q: 1, algorithms: *lemma12}
  lemmas strong mutation: {sizes: [2^10], chi: 2, q: 0.5, algorithms: *lemma12}

  # Small n makes a bit that flips twice common enough to count; λ is the sample's size.
  table1 equal rates:
    sizes: &small [16, 64]
    q: 1
    algorithms: &sample
      sample: {selection: comma, lambda: 200000}
  table1 unequal rates: {sizes: *small, chi: 2, q: 0.5, algorithms: *sample}
