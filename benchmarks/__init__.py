"""`make benchmark`: each speed figure beside its baseline. docs/performance.md has the results."""
