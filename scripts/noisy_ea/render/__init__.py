"""Tables, figures and pages as text and bytes. No statistic is computed here."""

import os

# matplotlib refuses to load with a backend that is not installed, and notebooks export theirs.
os.environ.pop("MPLBACKEND", None)
