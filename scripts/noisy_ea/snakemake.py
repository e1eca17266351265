"""Run `snakemake` with any flags, and handle Ctrl-C or a closed pipe from the very start."""

import sys

from noisy_ea.engine import process

if __name__ == "__main__":
    process.set_up()

    from noisy_ea.engine.internals import run_snakemake

    run_snakemake(sys.argv[1:])
