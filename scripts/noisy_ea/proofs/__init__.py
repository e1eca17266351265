"""Check the proofs of our own Theorems A and B against the Markov chain.

The proofs are in the article's appendix. No verdict on the paper rests on them.
"""
