"""Test Theorem 3, the paper's bound on the runtime, and tabulate how the runtime grows."""
