"""The simulator that handles every setting. Start with `algorithm.py`."""
