# Before the work: pricing and solving. After it: the closing lines.

import os

from noisy_ea.engine.launch import chooses_executor


localrules:
    begin,
    solve,


# A profile in the environment may name a cluster, but only the command decides to use one.
if "SNAKEMAKE_PROFILE" in os.environ and not chooses_executor(sys.argv):

    localrules:
        simulate,


rule begin:
    """Price the study, and move aside whatever of the user's an output would replace."""
    output:
        begun=touch("results/jobs/{plan,study|extensions}.begun"),
    priority: EARLY
    run:
        SESSION.begin(target_of(output.begun))


rule solve:
    """Add the settings of one claim or question to SOLVED, ahead of time and on all cores."""
    input:
        begun,
    output:
        solved=touch("results/jobs/{plan,study|extensions}/{topic}.solved"),
    priority: EARLY
    run:
        SESSION.solve(str(output.solved))


onstart:
    with plain_errors():
        SESSION.start()


onsuccess:
    SESSION.finish()
    gc.freeze()  # Or Python would take the job graph apart before it exits.
