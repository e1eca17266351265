"""The replication: a module for each claim or family of claims, with its figure beside it."""
