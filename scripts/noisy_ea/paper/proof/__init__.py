"""Our own proofs, of Theorems A and B, held against the chain. They have no verdict."""
