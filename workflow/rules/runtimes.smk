# From config.yaml to Figure 1, or to the figure of any other experiment, from top to bottom.


localrules:
    collect_runs,
    summarise,
    collect_exact,
    tabulate_runtimes,
    draw_experiment,


rule simulate:
    """One (algorithm, n, seed) of config.yaml, or several seeds if seeds_per_job says so.

    It also reads logs/ for earlier budgets, and the runs stored under those. They only spare it
    work, and never change its output, so they are no inputs.
    """
    input:
        cost_checked if SESSION.snakemake.is_module else [],
    output:
        runs="results/jobs/runs/{setting}/{seeds}.csv",
    run:
        # A run is quicker than a call to a worker, and it releases the GIL.
        _, point = SESSION.owner(output.runs)
        runs.simulate_file(point, STUDY.seed, str(output.runs))


rule collect_runs:
    """Every run in one table. A damaged file stops the workflow here."""
    input:
        runs=runs_of(MAIN),
        begun=current(MAIN.begun),
    output:
        runs="results/runs.csv",
    run:
        in_worker(steps.collect_runs, STUDY, input.runs, output.runs)


rule summarise:
    """Mean, standard deviation and quartiles for each setting. It also divides by n ln n."""
    input:
        runs=current("results/runs.csv"),
    output:
        summary="results/summary.csv",
    run:
        in_worker(steps.summarise, input.runs, output.summary)


rule collect_exact:
    """Each setting's exact runtime, if it has a Markov chain."""
    input:
        begun=current(MAIN.begun),
    output:
        exact="results/exact.csv",
    priority: EARLY
    run:
        in_worker(steps.collect_exact, STUDY, SOLVED, output.exact)


rule tabulate_runtimes:
    """Simulated beside exact runtimes."""
    input:
        exact=current("results/exact.csv"),
        summary=current("results/summary.csv"),
    output:
        whole=table("results/tables/runtimes", layouts.RUNTIMES, under="Runtimes"),
        parts=[f"results/tables/runtimes/{name}.tex" for name in STUDY.experiments],
    run:
        tables = input.exact, input.summary, output.whole, output.parts
        in_worker(steps.tabulate_runtimes, STUDY, *tables, title_in_paper)


rule draw_experiment:
    """figures/figure1.png, and the same as PDF, SVG, PGF and TikZ."""
    input:
        runtimes=current("results/tables/runtimes.csv"),
    output:
        figure=figure("figures/{name}", under="Runtimes"),
    wildcard_constraints:
        name=one_of(e for e in STUDY.experiments.values() if e.y != "ecdf"),
    params:
        caption=caption_by(descriptions.figure_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(
            steps.draw_experiment, experiment, input.runtimes, output.figure, title_in_paper
        )
