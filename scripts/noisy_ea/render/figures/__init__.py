"""Figures, as pictures and as TeX. Start with `runtime.py`, which draws an experiment's figure."""
