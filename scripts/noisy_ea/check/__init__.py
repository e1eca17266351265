"""`noisy-ea check` and `noisy-ea replay`, which verify stored outputs by making them again."""
