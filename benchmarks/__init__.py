"""The measurements of `make benchmark`. docs/performance.md has the results."""
