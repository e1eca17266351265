# The paper's 2,800 jobs with nothing to do: what Snakemake's own bookkeeping costs.

from pathlib import Path


rule all:
    input:
        expand("runs/{setting}/{seed}.csv", setting=range(28), seed=range(100)),


rule nothing:
    output:
        "runs/{setting}/{seed}.csv",
    run:
        Path(output[0]).touch()
