name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  artifact:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # pip must never install from a shallow clone; see docs/studies.md.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: .ci/run
