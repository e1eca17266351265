# snakemake --profile profiles/slurm --profile SITE --config seeds_per_job=100
# Only simulations are submitted. Unless a profile or a flag says otherwise, each asks for 1 GB and
# an hour. Those two stand in engine/session.py, since a site's default-resources would drop them.
executor: slurm
jobs: 100
latency-wait: 60
# As in profiles/default/, which gives the reasons.
force-use-threads: true
scheduler: greedy
scheduler-subsample: 256 # More than there, so that one round can fill the queue.
ignore-incomplete: true
nolock: true
rerun-triggers: [mtime]
quiet: [host]
