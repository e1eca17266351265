# snakemake --workflow-profile none --profile profiles/slurm --profile SITE
# Only simulations are submitted. The rule `simulate` declares their memory and time.
executor: slurm
jobs: 100
latency-wait: 60
# As in profiles/default/, which gives the reasons. Its scheduler-subsample would stall job arrays.
force-use-threads: true
scheduler: greedy
ignore-incomplete: true
nolock: true
rerun-triggers: [mtime]
drop-metadata: true
quiet: [host]
