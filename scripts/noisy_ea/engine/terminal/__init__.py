"""What the terminal shows before, during and after a run. Start with `reporter.py`."""
