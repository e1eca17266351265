"""Run `snakemake` with any flags, and handle Ctrl-C or a closed pipe from the very start."""

import gc
import sys

from noisy_ea.engine import process

if __name__ == "__main__":
    process.set_up()
    gc.set_threshold(100_000)  # Loading Snakemake makes many objects, and hardly any garbage.

    from noisy_ea.engine.internals import run_snakemake

    run_snakemake(sys.argv[1:])
