$schema: https://json-schema.org/draft/2020-12/schema
description: A study is a seed and named experiments. Each description doubles as an error's hint.
type: object
additionalProperties: false
required: [experiments]
properties:
  seed:
    description: Give the whole number from which all random streams derive, such as 0.
    type: integer
    minimum: 0
    default: 0
  runs: &runs
    description: Give the number of runs per setting, such as 100; for none, use exact_only.
    type: integer
    minimum: 1
  exact_only: &exact_only
    description: Give true for exact values without simulation, or false.
    type: boolean
  max_evaluations: &max_evaluations
    description: Give the evaluations after which a run is censored, such as 1e7 or 20 * n^2.
    format: budget
    minimum: 1
    maximum: 1000000000000000000
  max_size:
    description: Give the largest n to keep, such as 256.
    type: integer
    minimum: 2
  seeds_per_job:
    description: Give the number of runs in one job, such as 10.
    type: integer
    minimum: 1
  max_total_evaluations:
    description: Give the expected evaluations above which the study is refused, such as 1e12.
    type: number
    minimum: 1
    default: 1000000000000
  check_paper:
    description: Give true to add the theorem's tables and the verdicts on the paper, or false.
    type: boolean
  experiments:
    description: List experiments by name, each with sizes, runs, chi, q and algorithms.
    type: object
    minProperties: 1
    propertyNames:
      description: >-
        It becomes a file's name: use up to 60 characters, none of / \ { } < >, and
        do not start with . = + - or @.
      pattern: '^[^.=+@-]'
      not: {pattern: '[/\\{}<>\x00-\x1f]'}
      maxLength: 60
    additionalProperties:
      description: Give an experiment its sizes, runs, chi, q and algorithms, one to a line.
      type: object
      additionalProperties: false
      required: [algorithms]
      properties:
        sizes: &sizes
          description: List the problem sizes n, such as [64, 100, 2^10] or 2^6..2^14.
          type: array
          minItems: 1
          maxItems: 1000
          items: {type: integer}
        selection: &selection
          description: The (1+1) EA is selection plus with lambda 1.
          <<: &sweep {minItems: 1, maxItems: 1000}
          items: {enum: [plus, comma]}
        lambda: &lambda
          description: Give a whole number, a formula such as floor(14 * ln(n)), or a list of them.
          <<: &formulas {<<: *sweep, items: {format: formula}}
        chi:
          <<: &chi
            description: Give the number for which mutation flips each bit with chi/n, such as 1.
            <<: *formulas
          default: 1
        q: &q
          description: Give the strength of the noise, such as 0.01 or ln(n)/n, or a list of them.
          <<: *formulas
        stop:
          <<: &stop
            description: A run ends when the optimum is accepted as parent, or when it is sampled.
            <<: *sweep
            items: {enum: [accepted, sampled]}
          default: accepted
        noise:
          <<: &noise
            description: >-
              Noise flips each bit with probability q/n, flips one bit with probability q, or
              adds a normal variable of deviation q.
            <<: *sweep
            items: {enum: [bitwise, one-bit, gaussian]}
          default: bitwise
        problem:
          <<: &problem
            description: This is the fitness function, such as jump or "max(ones, n - ones)".
            <<: *sweep
            items: {format: problem}
          default: onemax
        k: &k
          description: Give the problem's parameter, such as 3 or floor(n/3), or a list of them.
          <<: *formulas
        mutation:
          <<: &mutation
            description: >-
              Mutation flips each bit with probability chi/n, flips one bit, or draws its chi
              from a power law.
            <<: *sweep
            items: {enum: [standard, one-bit, heavy-tailed]}
          default: standard
        beta:
          <<: &beta
            description: Give the exponent of heavy-tailed mutation's power law, such as 1.5.
            <<: *formulas
          default: 1.5
        p:
          <<: &p
            description: Give the chance that noise strikes an evaluation at all, such as 0.1.
            <<: *formulas
          default: 1
        mu:
          <<: &mu
            description: Give the number of parents, such as 5.
            <<: *formulas
          default: 1
        reevaluate:
          <<: &reevaluate
            description: Give false to let a parent keep its first noisy value, or true.
            <<: *sweep
            items: {type: boolean}
          default: true
        samples:
          <<: &samples
            description: Give the number of noisy evaluations whose mean is a value, such as 5.
            <<: *formulas
          default: 1
        start_distance: &start_distance
          description: Give the zeros of each first parent, such as 4 or floor(n/4), or a list.
          <<: *formulas
        runs:
          <<: *runs
          default: 100
        exact_only:
          <<: *exact_only
          default: false
        max_evaluations: *max_evaluations
        trace:
          description: Give true to record when each fitness is first reached, or false.
          type: boolean
          default: false
        x:
          description: This key runs along the figure's axis.
          enum: [n, q, chi, lambda, mu, samples, k, beta, p, start_distance]
        y:
          description: >-
            The figure shows a mean runtime, the share of runs within one or each budget, or the
            fitness over time.
          enum: [evaluations, iterations, success, ecdf, fitness]
          default: evaluations
        normalise:
          description: Give the formula by which the figure divides a runtime, such as n^k.
          format: formula
        compare:
          description: Give true to test the algorithms against each other, or false.
          type: boolean
          default: false
        plot:
          description: The figure shows runtime / (n ln n), or raw runtime on a log axis.
          enum: [auto, normalised, raw]
          default: auto
        error_bars:
          description: Bars show the standard deviation, or the mean's 95% confidence interval.
          enum: [sd, ci]
          default: sd
        title:
          description: Give the figure's title, or "" for none.
          <<: &text {type: string, minLength: 0, maxLength: 120, not: {pattern: '[\x00-\x1f]'}}
        xlabel:
          description: Give the text along the horizontal axis, or "" for none.
          <<: *text
        ylabel:
          description: Give the text along the vertical axis, or "" for none.
          <<: *text
        math:
          description: Write true to set $…$ in the experiment's labels as mathematics.
          type: boolean
        width:
          description: Give the figure's width in inches, such as 3.3 for one of two columns.
          type: number
          minimum: 2
          maximum: 20
        ylim:
          description: Give the ends of the vertical axis, such as [0, 50]; null leaves one open.
          type: array
          format: limits
          items: {type: [number, "null"]}
        algorithms:
          description: >-
            List algorithms by name, each with its selection and lambda. A file that only changes
            another study belongs after --configfile.
          type: object
          minProperties: 1
          propertyNames:
            description: >-
              It must not read as a path or a spreadsheet formula: use up to 60 characters,
              no / or \, and do not start with . = + - or @.
            pattern: '^[^.=+@-]'
            not: {pattern: '[/\\\x00-\x1f]'}
            maxLength: 60
          additionalProperties:
            description: Give an algorithm its selection and lambda, or its code, one to a line.
            type: object
            additionalProperties: false
            properties:
              label:
                description: Give the legend's text.
                type: string
                maxLength: 120
                not: {pattern: '[\x00-\x1f]'}
              code:
                description: Give a file beside the study and a function in it, as in mine.py:name.
                type: string
                maxLength: 120
              sizes: *sizes
              selection: *selection
              lambda: *lambda
              chi: *chi
              q: *q
              stop: *stop
              noise: *noise
              problem: *problem
              k: *k
              mutation: *mutation
              beta: *beta
              p: *p
              mu: *mu
              reevaluate: *reevaluate
              samples: *samples
              start_distance: *start_distance
  # At the top, a key of a setting overrides that key in every experiment and algorithm.
  sizes: *sizes
  selection: *selection
  lambda: *lambda
  chi: *chi
  q: *q
  stop: *stop
  noise: *noise
  problem: *problem
  k: *k
  mutation: *mutation
  beta: *beta
  p: *p
  mu: *mu
  reevaluate: *reevaluate
  samples: *samples
  start_distance: *start_distance
