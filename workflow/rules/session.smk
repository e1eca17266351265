import gc
import os

from noisy_ea.pipeline import console
from noisy_ea.pipeline.launch import chooses_executor


localrules:
    begin,


# A profile in the environment may name a cluster, but only the command decides to use one.
if "SNAKEMAKE_PROFILE" in os.environ and not chooses_executor(sys.argv):

    localrules:
        simulate,


rule begin:
    """Price the study, and move aside whatever of the user's an output would replace."""
    output:
        touch("results/jobs/{place,study|extensions}.begun"),
    priority: EARLY
    run:
        SESSION.begin(plan_of(wildcards))


onstart:
    with plain_errors():
        SESSION.start()
    if not workflow.output_settings.verbose:
        console.show_progress_only()


onsuccess:
    console.print_outcome(SESSION.finished())
    gc.freeze()  # Or Python would take the job graph apart before it exits.
