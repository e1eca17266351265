"""Statistics and verdicts. The functions take and return data frames, and touch no file."""
