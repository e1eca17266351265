"""Our own studies: a module for each open question, with its figure beside it."""
