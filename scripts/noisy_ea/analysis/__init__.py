"""Tables and verdicts. Functions here take and return data frames, and touch no file."""
