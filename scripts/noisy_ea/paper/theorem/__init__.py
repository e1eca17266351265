"""Theorem 3: its verdict, the series that show its shape, and what its O(·) hides."""
