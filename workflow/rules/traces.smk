# For experiments with `trace: true`.

TARGETS = "results/tables/fixed_target"


localrules:
    tabulate_targets,
    draw_targets,
    export_traces,


rule tabulate_targets:
    """The evaluations until each fitness is first reached."""
    input:
        needs(STUDY, run_files),
    output:
        in_forms(TARGETS, TABLE_FORMS, STUDY, "table", "Progress", "fixed_target"),
        [f"{TARGETS}/{experiment.name}.tex" for experiment in SESSION.study.traced],
    run:
        SESSION.make(STUDY, "tabulate_targets", output[0])


rule draw_targets:
    input:
        needs(STUDY, f"{TARGETS}.csv"),
    output:
        in_forms(
            "figures/fixed_target/{name}", FIGURE_FORMS, STUDY, "targets", "Progress", "{name}"
        ),
    run:
        SESSION.make(STUDY, "draw_targets", wildcards.name, input[0])


rule export_traces:
    """The traces in IOHprofiler's format."""
    input:
        needs(STUDY, run_files),
    output:
        STUDY.ioh_files,
    run:
        SESSION.make(STUDY, "export_traces")
