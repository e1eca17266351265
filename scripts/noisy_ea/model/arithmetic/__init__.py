"""Evaluation of the formulas that a user types. Start with `formula.py`."""
