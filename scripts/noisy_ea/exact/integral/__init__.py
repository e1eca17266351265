"""The method for large n: the banded chain near the optimum, and an integral far from it."""
