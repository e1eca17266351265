"""The lemmas behind the theorem, and the slips in the paper's text."""
