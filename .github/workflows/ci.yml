name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  stage:
    name: ${{ matrix.stage }}
    runs-on: ubuntu-latest
    # Each limit is at least twice the time in docs/architecture.md.
    timeout-minutes: ${{ matrix.minutes }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { stage: paper, minutes: 10 }
          - { stage: lint, minutes: 10 }
          - { stage: test, minutes: 25 }
          - { stage: install, minutes: 25 }
          - { stage: extensions, minutes: 40 }
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # pip must never install from a shallow clone; see docs/studies.md.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run ${{ matrix.stage }}
      # The check leaves the stored outputs alone, and we want to upload this machine's own.
      - if: matrix.stage == 'paper' && !cancelled()
        run: make
      - if: matrix.stage == 'paper' && !cancelled()
        uses: actions/upload-artifact@v4
        with:
          name: paper
          path: |
            figures/figure1.*
            figures/figure2.*
            results/tables/theorem3.*
            results/article.pdf
  slurm:
    runs-on: ubuntu-latest
    timeout-minutes: 25
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo .ci/start-slurm
      - run: make test-slurm
