# From config.yaml to Figure 1, or to the figure of any other experiment, from top to bottom.


rule simulate:
    """Simulate one run of one setting, or several runs if seeds_per_job says so.

    It also reads logs/ for earlier budgets, and the runs stored under those. They only spare it
    work and never change its output, so they are not declared as inputs.
    """
    input:
        if_damaged,
        cost_checked if SESSION.snakemake.is_module else [],
    output:
        runs="results/jobs/runs/{setting}/{seeds}.csv",
    resources:
        **unless_the_site_says(mem_mb=1000, runtime=60),
    run:
        _, point = SESSION.owner(output.runs)
        if point.setting.code:
            SESSION.run_code(runs.simulate_file, point, STUDY.seed, str(output.runs))
        else:
            # This needs no worker: it releases the GIL, and is often quicker than a call to one.
            runs.simulate_file(point, STUDY.seed, str(output.runs))


rule collect_runs:
    """Join all runs into one table."""
    input:
        runs=runs_of(MAIN),
        begun=current(MAIN.begun),
    output:
        runs="results/runs.csv",
    localrule: True
    run:
        in_worker(steps.collect_runs, STUDY, input.runs, output.runs)


rule summarise:
    """Compute each setting's mean, standard deviation and quartiles, also divided by n ln n."""
    input:
        runs=current("results/runs.csv"),
    output:
        summary="results/summary.csv",
    localrule: True
    run:
        in_worker(steps.summarise, input.runs, output.summary)


rule collect_exact:
    """Compute each setting's exact runtime, if it has a Markov chain."""
    input:
        begun=current(MAIN.begun),
    output:
        exact="results/exact.csv",
    priority: EARLY
    localrule: True
    run:
        in_worker(steps.collect_exact, STUDY, SOLVED, output.exact)


rule tabulate_runtimes:
    """Set the simulated runtimes beside the exact ones."""
    input:
        exact=current("results/exact.csv"),
        summary=current("results/summary.csv"),
    output:
        whole=table("results/tables/runtimes", layouts.RUNTIMES, under="Runtimes"),
        parts=[f"results/tables/runtimes/{name}.tex" for name in STUDY.experiments],
    localrule: True
    run:
        tables = input.exact, input.summary, output.whole, output.parts
        in_worker(steps.tabulate_runtimes, STUDY, *tables, title_in_paper)


rule tabulate_figure:
    """Set an experiment's figure as a compact table, with a column for each series."""
    input:
        runtimes=current("results/tables/runtimes.csv"),
    output:
        table=multiext("results/tables/compact/{name}", ".csv", ".md", ".tex"),
    wildcard_constraints:
        name=one_of(STUDY.experiments.values()),
    localrule: True
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.tabulate_figure, experiment, input.runtimes, output.table)


rule draw_experiment:
    """Draw an experiment's figure, such as figures/figure1, as PNG, PDF, SVG, PGF and TikZ."""
    input:
        runtimes=current("results/tables/runtimes.csv"),
    output:
        figure=figure("figures/{name}", under="Runtimes"),
    wildcard_constraints:
        name=one_of(e for e in STUDY.experiments.values() if not e.is_over_time),
    localrule: True
    params:
        caption=caption_by(descriptions.figure_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(
            steps.draw_experiment, experiment, input.runtimes, output.figure, title_in_paper
        )
