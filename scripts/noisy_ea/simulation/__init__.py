"""Runs of the algorithms on bit strings. Shares no probability code with `noisy_ea.exact`."""
