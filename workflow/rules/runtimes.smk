localrules:
    collect_runs,
    collect_exact,
    summarise,
    tabulate_runtimes,
    draw_experiment,


def beginning(wildcards):
    return ancient(SESSION.owner(RUN_FILE.format(**wildcards))[0].begun)


rule simulate:
    """One (algorithm, n, seed), or several seeds if seeds_per_job says so."""
    input:
        # A module has no `onstart`, so there the study is priced by a job.
        [] if workflow.modifier.is_main_snakefile() else beginning,
    output:
        RUN_FILE,
    run:
        SESSION.simulate(output[0])


rule collect_runs:
    """Every run in one table. A damaged file stops the workflow here."""
    input:
        needs(STUDY, run_files),
    output:
        "results/runs.csv",
    run:
        SESSION.make(STUDY, "collect_runs", output[0])


rule collect_exact:
    """Each point of the study with its setting and, if it has a chain, its exact runtime."""
    input:
        needs(STUDY),
    output:
        "results/exact.csv",
    priority: EARLY
    run:
        SESSION.make(STUDY, "collect_exact", output[0])


rule summarise:
    """Mean, standard deviation and quartiles per setting."""
    input:
        needs(STUDY, "results/runs.csv"),
    output:
        "results/summary.csv",
    run:
        SESSION.make(STUDY, "summarise", input[0], output[0])


rule tabulate_runtimes:
    """Simulated beside exact runtimes."""
    input:
        needs(STUDY, "results/exact.csv", "results/summary.csv"),
    output:
        in_forms("results/tables/runtimes", TABLE_FORMS, STUDY, "table", "Runtimes", "runtimes"),
        [f"results/tables/runtimes/{name}.tex" for name in SESSION.study.experiments],
    run:
        SESSION.make(STUDY, "tabulate_runtimes", input[0], input[1], output[0])


rule draw_experiment:
    """Figures 1 and 2, or the figure of any other experiment."""
    input:
        needs(STUDY, "results/tables/runtimes.csv"),
    output:
        in_forms("figures/{name}", FIGURE_FORMS, STUDY, "runtimes", "Runtimes", "{name}"),
    wildcard_constraints:
        name=one_of(SESSION.study.experiments),
    run:
        SESSION.make(STUDY, "draw_experiment", wildcards.name, input[0])
