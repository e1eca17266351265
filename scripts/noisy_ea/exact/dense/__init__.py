"""The dense chain, which solves any function of the number of ones for n up to 1000.

The state is the parent's number of ones, and the transition matrix is kept in full. `steps.py`
builds that matrix, and `hitting_time.py` solves it.
"""
