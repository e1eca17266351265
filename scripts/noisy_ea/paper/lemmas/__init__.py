"""Check the lemmas behind the theorem, and confirm the errors in the paper's text."""
