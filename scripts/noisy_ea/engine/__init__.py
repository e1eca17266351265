"""The code that works with Snakemake: starting it, serving its rules, and the worker processes."""
