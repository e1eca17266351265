"""All that knows Snakemake or starts a process."""
