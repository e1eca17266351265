# snakemake --workflow-profile profiles/slurm --config seeds_per_job=100
# Only simulations are submitted. profiles/default/ gives the reasons for the other flags.
executor: slurm
jobs: 100
default-resources:
  mem_mb: 1000
  runtime: 60
latency-wait: 60
force-use-threads: true
scheduler: greedy
scheduler-subsample: 256
ignore-incomplete: true
nolock: true
rerun-triggers: [mtime]
quiet: [host]
