# The rules for experiments with `trace: true`.

from noisy_ea.render.tables.ioh import ioh_paths
from noisy_ea.render.tables.targets import FIXED_TARGET

TARGET_TABLE = table("results/tables/fixed_target", FIXED_TARGET, under="Progress")


rule tabulate_targets:
    """Tabulate the evaluations until each fitness is first reached."""
    input:
        runs=runs_of(MAIN),
        begun=current(MAIN.begun),
    output:
        whole=TARGET_TABLE if STUDY.traced else [],
        parts=[f"results/tables/fixed_target/{traced.name}.tex" for traced in STUDY.traced],
    localrule: True
    run:
        in_worker(steps.tabulate_targets, STUDY, input.runs, output.whole, output.parts)


rule draw_targets:
    """Draw the evaluations until each fitness is first reached."""
    input:
        targets=current("results/tables/fixed_target.csv"),
    output:
        figure=figure("figures/fixed_target/{name}", under="Progress"),
    wildcard_constraints:
        name=one_of(STUDY.traced),
    localrule: True
    params:
        caption=caption_by(descriptions.trace_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.draw_targets, experiment, input.targets, output.figure)


rule export_traces:
    """Export the traces in IOHprofiler's format."""
    input:
        runs=runs_of(MAIN),
        begun=current(MAIN.begun),
    output:
        traces=[path for traced in STUDY.traced for path in ioh_paths(traced)],
    localrule: True
    run:
        in_worker(steps.export_traces, STUDY, input.runs, output.traces)
