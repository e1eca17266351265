"""What the Snakemake rules call: which jobs exist, their files, and the care around a run."""
