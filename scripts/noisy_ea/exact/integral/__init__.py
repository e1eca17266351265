"""The method for large n: the banded chain near the optimum, and an integral far from it.

The distance at which the one takes over from the other is called the cutoff. `joining.py` is the
entry point, and `quadrature.py` derives the integral.
"""
