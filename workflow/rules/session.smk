# The jobs that prepare a run, and the hooks at its start and its end.

import os

from noisy_ea.engine.launch import asks_for_cluster

# A profile in the environment may name a cluster, but only the command decides to use one.
if "SNAKEMAKE_PROFILE" in os.environ and not asks_for_cluster(sys.argv[1:]):

    localrules:
        simulate,


rule begin:
    """Check the study's cost, and save any file of the user's that an output would replace."""
    input:
        if_out_of_date,
    output:
        begun=touch("results/jobs/{plan,study|extensions}.begun"),
    priority: EARLY
    localrule: True
    run:
        SESSION.begin(target_of(output.begun))


rule solve:
    """Solve the settings of one claim or question on all cores, and cache the values in SOLVED."""
    input:
        begun,
    output:
        solved=touch("results/jobs/{plan,study|extensions}/{topic}.solved"),
    priority: EARLY
    localrule: True
    run:
        SESSION.solve(str(output.solved))


onstart:
    with plain_errors():
        SESSION.start()


onsuccess:
    SESSION.finish()
    gc.freeze()  # Otherwise Python would spend time freeing the job graph before it exits.


onerror:
    SESSION.fail()
