# For experiments with `y: ecdf` or `compare: true`.


localrules:
    tabulate_distribution,
    draw_distribution,
    compare_algorithms,


rule tabulate_distribution:
    """The share of runs that end within each budget, beside the exact chance."""
    input:
        runs=current("results/runs.csv"),
        exact=current("results/exact.csv"),
    output:
        shares=table("results/tables/ecdf/{name}", layouts.DISTRIBUTION, under="Runtimes")[0],
    wildcard_constraints:
        name=one_of(STUDY.distributions),
    run:
        experiment = STUDY.experiments[wildcards.name]
        step = steps.tabulate_distribution
        in_worker(step, experiment, input.runs, input.exact, SOLVED, output.shares)


rule draw_distribution:
    input:
        shares=current("results/tables/ecdf/{name}.csv"),
    output:
        figure=figure("figures/{name}", under="Runtimes"),
    wildcard_constraints:
        name=one_of(STUDY.distributions),
    params:
        caption=caption_by(descriptions.figure_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.draw_distribution, experiment, input.shares, output.figure)


rule compare_algorithms:
    """A rank test for each pair of algorithms at each point."""
    input:
        runs=current("results/runs.csv"),
    output:
        tests=table("results/tables/compare/{name}", COMPARISON, under="Comparisons"),
    wildcard_constraints:
        name=one_of(STUDY.compared),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.compare_algorithms, experiment, input.runs, output.tests)
