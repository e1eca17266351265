"""The simulator for every setting. Start with `algorithm.py`."""
