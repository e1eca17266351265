"""The checks of the paper: its two experiments, its main theorem and its lemmas."""
