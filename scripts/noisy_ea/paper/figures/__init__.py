"""Compare the paper's Figures 1 and 2 with our simulated and exact runtimes."""
