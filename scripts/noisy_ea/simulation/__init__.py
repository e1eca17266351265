"""Simulation of the algorithms on bit strings. Start with `readable/algorithm.py`.

There are two simulators: `kernel.py` is tuned for the paper's algorithms, and `readable/` handles
every setting. Neither shares any probability code with `noisy_ea.exact`.
"""
