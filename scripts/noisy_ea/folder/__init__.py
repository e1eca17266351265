"""The management of an output folder: it never loses a file, and knows if it is up to date."""
