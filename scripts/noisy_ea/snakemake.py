"""`snakemake` with all its flags, which also takes Ctrl-C or a closed pipe well as it starts."""

import sys

from noisy_ea.engine import process

if __name__ == "__main__":
    process.set_up()

    from noisy_ea.engine.internals import run_snakemake

    run_snakemake(sys.argv[1:])
