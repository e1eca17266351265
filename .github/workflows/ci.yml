name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  stage:
    name: ${{ matrix.stage }} on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    # Each limit is at least twice the time in docs/performance.md.
    timeout-minutes: ${{ matrix.minutes }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { stage: paper, runner: ubuntu-24.04, minutes: 10 }
          - { stage: paper, runner: ubuntu-24.04-arm, minutes: 10 }
          - { stage: lint, runner: ubuntu-24.04, minutes: 10 }
          - { stage: test, runner: ubuntu-24.04, minutes: 10 }
          - { stage: slow, runner: ubuntu-24.04, minutes: 30 }
          - { stage: install, runner: ubuntu-24.04, minutes: 25 }
          - { stage: extensions, runner: ubuntu-24.04, minutes: 40 }
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # pip must never install from a shallow clone; see docs/python.md.
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: .ci/run ${{ matrix.stage }}
      # The check leaves the stored outputs alone, and we want to upload this machine's own.
      - if: matrix.stage == 'paper' && !cancelled()
        run: make
      - if: matrix.stage == 'paper' && !cancelled()
        uses: actions/upload-artifact@v7
        with:
          name: paper-${{ runner.arch }}
          path: |
            figures/comparison.*
            figures/figure1.*
            figures/figure2.*
            results/tables/theorem3.*
            results/article.pdf
  slurm:
    runs-on: ubuntu-24.04
    timeout-minutes: 25
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: sudo .ci/start-slurm
      - run: make test-slurm
