"""Figures 1 and 2: the published points, our runs against them, and the remarks on them."""
