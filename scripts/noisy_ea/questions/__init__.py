"""Our own studies of open questions. Each has a folder with its study, figure and answer."""
