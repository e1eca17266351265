# A run takes milliseconds, so jobs are threads: starting a process would take far longer.
force-use-threads: true
scheduler: greedy
# Otherwise every round weighs all waiting jobs, which takes quadratic time.
scheduler-subsample: 32
# Outputs are written atomically, so one that exists is complete, even after kill -9.
ignore-incomplete: true
# The workflow takes a lock of its own, which a dead process cannot leave behind.
nolock: true
# The workflow detects changes of the study and the code itself; see docs/architecture.md.
rerun-triggers: [mtime]
# For the same reason, Snakemake's record of each job would never be read.
drop-metadata: true
quiet: [host]
