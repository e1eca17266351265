"""The simulator of an algorithm that a user wrote as a Python function. Start with `driver.py`."""
