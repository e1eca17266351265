"""The paper's figures, theorem and lemmas, our own proofs, and the article."""
