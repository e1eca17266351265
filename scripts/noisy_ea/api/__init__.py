"""The public functions that combine several parts of the package."""
