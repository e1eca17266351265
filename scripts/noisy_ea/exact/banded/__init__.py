"""The banded chain: OneMax with standard mutation, where a step changes the distance little."""
