"""Expected runtimes from a Markov chain. Shares no probability code with `noisy_ea.simulation`."""
