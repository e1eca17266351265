# The rules for experiments with `y: ecdf`, `y: fitness` or `compare: true`.


rule tabulate_distribution:
    """Tabulate the share of runs that end within each budget, beside the exact chance."""
    input:
        runs=current("results/runs.csv"),
        exact=current("results/exact.csv"),
    output:
        shares=table("results/tables/ecdf/{name}", layouts.DISTRIBUTION, under="Runtimes")[0],
    wildcard_constraints:
        name=one_of(STUDY.distributions),
    localrule: True
    run:
        experiment = STUDY.experiments[wildcards.name]
        step = steps.tabulate_distribution
        in_worker(step, experiment, input.runs, input.exact, SOLVED, output.shares)


rule draw_distribution:
    """Draw the share of runs that end within each budget."""
    input:
        shares=current("results/tables/ecdf/{name}.csv"),
    output:
        figure=figure("figures/{name}", under="Runtimes"),
    wildcard_constraints:
        name=one_of(STUDY.distributions),
    localrule: True
    params:
        caption=caption_by(descriptions.figure_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.draw_distribution, experiment, input.shares, output.figure)


rule tabulate_fitness:
    """Tabulate the true fitness over time, beside its exact mean."""
    input:
        runs=runs_of(MAIN),
        begun=current(MAIN.begun),
    output:
        fitness=table("results/tables/fitness/{name}", layouts.FITNESS, under="Progress")[0],
    wildcard_constraints:
        name=one_of(STUDY.fitness_views),
    localrule: True
    run:
        in_worker(steps.tabulate_fitness, STUDY, wildcards.name, input.runs, SOLVED, output.fitness)


rule draw_fitness:
    """Draw the true fitness over time."""
    input:
        fitness=current("results/tables/fitness/{name}.csv"),
    output:
        figure=figure("figures/{name}", under="Progress"),
    wildcard_constraints:
        name=one_of(STUDY.fitness_views),
    localrule: True
    params:
        caption=caption_by(descriptions.figure_caption),
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.draw_fitness, experiment, input.fitness, output.figure)


rule compare_algorithms:
    """Compare each pair of algorithms by a rank test, at each setting that they share."""
    input:
        runs=current("results/runs.csv"),
    output:
        tests=table("results/tables/compare/{name}", COMPARISON, under="Comparisons"),
    wildcard_constraints:
        name=one_of(STUDY.compared),
    localrule: True
    run:
        experiment = STUDY.experiments[wildcards.name]
        in_worker(steps.compare_algorithms, experiment, input.runs, output.tests)
