"""Reading a study file, validating it, and expanding it to settings. Start with `load.py`."""
