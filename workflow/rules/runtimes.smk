from noisy_ea.analysis.summary import runtimes, summarise


localrules:
    solve,
    collect_runs,
    collect_exact,
    summarise,
    tabulate_runtimes,


rule simulate:
    """One (algorithm, n, seed), or several seeds if seeds_per_job says so."""
    output:
        jobs.RUN_FILE,
    run:
        PLAN.batches[output[0]].simulate()


rule solve:
    """The exact runtime of one setting."""
    output:
        jobs.EXACT_FILE,
    priority: EARLY
    run:
        jobs.solve(PLAN.chains[output[0]])


rule collect_runs:
    """Every run in one table. A damaged file stops the workflow here."""
    input:
        run_files(STUDY),
        trigger("study"),
    output:
        "results/runs.csv",
    run:
        write_csv(jobs.collect_runs(STUDY), output[0])


rule collect_exact:
    """Each point of the study with its setting and, if it has a chain, its exact runtime."""
    input:
        jobs.exact_files(STUDY.points),
        trigger("study"),
    output:
        "results/exact.csv",
    run:
        write_tables({"exact": jobs.collect_exact(STUDY.points)}, output)


rule summarise:
    """Mean and standard deviation per setting, raw and divided by n ln n."""
    input:
        rules.collect_runs.output,
    output:
        "results/summary.csv",
    run:
        write_csv(summarise(read_csv(input[0])), output[0])


rule tabulate_runtimes:
    """Simulated beside exact runtimes."""
    input:
        rules.collect_exact.output,
        rules.summarise.output,
    output:
        table_files("Runtimes", "runtimes"),
    run:
        write_tables({"runtimes": runtimes(*map(read_csv, input))}, output)
