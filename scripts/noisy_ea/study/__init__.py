"""From a study file, as people type it, to validated settings."""
