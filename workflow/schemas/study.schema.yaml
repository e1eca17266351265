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
    description: Give the evaluations after which a run is censored, such as 1e7.
    type: integer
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
    default: 1
  max_total_evaluations:
    description: Give the expected cost above which the study is refused, such as 1e12.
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
      required: [sizes, q, algorithms]
      properties:
        sizes:
          description: List the problem sizes n, such as [64, 128, 2^10].
          type: array
          minItems: 1
          maxItems: 1000
          items:
            description: List the problem sizes n, such as [64, 128, 2^10].
            type: integer
        runs:
          <<: *runs
          default: 100
        exact_only:
          <<: *exact_only
          default: false
        max_evaluations: *max_evaluations
        chi:
          description: Give the number for which mutation flips each bit with chi/n, such as 1.
          type: number
          default: 1
        q:
          description: Give the strength of the noise as a number, such as 0.01.
          type: number
        stop:
          description: A run ends when the optimum is accepted as parent, or when it is sampled.
          enum: [accepted, sampled]
          default: accepted
        noise:
          description: Noise flips each bit with probability q/n, or one bit with probability q.
          enum: [bitwise, one-bit]
          default: bitwise
        problem:
          description: This is the fitness function.
          enum: [onemax, leadingones]
          default: onemax
        plot:
          description: The figure shows runtime / (n ln n), or raw runtime on a log axis.
          enum: [auto, normalised, raw]
          default: auto
        algorithms:
          description: List algorithms by name, each with its selection and lambda.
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
            description: Give an algorithm its selection and lambda, one to a line.
            type: object
            additionalProperties: false
            required: [selection, lambda]
            properties:
              selection:
                description: The (1+1) EA is selection plus with lambda 1.
                enum: [plus, comma]
              lambda:
                description: Give a whole number or a formula, such as floor(14 * ln(n)).
                type: string
                format: formula
