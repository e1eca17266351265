"""The banded chain, which solves OneMax with standard mutation.

The state is the parent's distance to the optimum. One iteration changes it by a few bits only, so
the transition matrix is a narrow band, and solving it takes time linear in n.

`transitions.py` computes the law (the probability distribution) of one step, and `elimination.py`
turns such laws into the moments of the runtime. `widening.py` is the entry point: it solves a part
of the chain, called a window, and enlarges that until what it leaves out is negligible.
"""
