"""Simulation of the algorithms on bit strings. Start with `readable/algorithm.py`.

There are three simulators: `kernel.py` is tuned for the paper's algorithms, `readable/` handles
every built-in algorithm, and `own/` runs a user's function. None of them shares any probability
code with `noisy_ea.exact`.
"""
