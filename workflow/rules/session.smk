import gc

from noisy_ea.pipeline import console, guards
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.pipeline.provenance import record_provenance
from noisy_ea.pipeline.seal import Seal

SEALS = {
    name: Seal(name, study.config, [*last.input, *last.output])
    for name, study, last in (
        ("study", STUDY, rules.write_report),
        ("extensions", PLAN.extensions, rules.write_extensions_report),
    )
}
# A cluster job reads this file too, but runs one simulation and leaves the rest alone.
BROKEN = [name for name in SEALS if workflow.is_main_process and not SEALS[name].intact()]

with plain_errors():
    if "study" in BROKEN:
        check_cost(STUDY)
    for name in BROKEN:
        SEALS[name].pull_trigger()


onstart:
    with plain_errors():
        guards.lock_folder()
        record_provenance(STUDY)
    guards.forward_interrupts()
    gc.freeze()  # The libraries and the job graph stay to the end: spare the collector them.
    if not workflow.output_settings.verbose:
        console.show_progress_only()


onsuccess:
    console.print_outcome(**SEALS)
