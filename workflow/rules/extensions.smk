# Our own studies of the paper's open questions: snakemake --cores 16 extensions

from noisy_ea.questions.leading_ones import study as leading_ones
from noisy_ea.questions.one_bit import study as one_bit
from noisy_ea.questions.parents import study as parents
from noisy_ea.questions.remedies import study as remedies
from noisy_ea.questions.small_lambda import study as small_lambda
from noisy_ea.questions import catalogue


rule extensions:
    """Answer all the questions, and write their report."""
    input:
        "results/extensions/REPORT.md",


rule collect_extensions:
    """Join the runs of all questions in one table. The rule `simulate` makes them."""
    input:
        runs=runs_of(EXTENSIONS),
        begun=current(EXTENSIONS.begun),
    output:
        runs="results/extensions/runs.csv",
    localrule: True
    run:
        series = SESSION.plan(EXTENSIONS).study
        in_worker(steps.collect_runs, series, input.runs, output.runs)


rule tabulate_series:
    """Set simulated beside exact runtimes, for every setting that a question simulates."""
    input:
        runs=current("results/extensions/runs.csv"),
    output:
        runtimes="results/extensions/runtimes.csv",
    localrule: True
    run:
        series = SESSION.plan(EXTENSIONS).study
        in_worker(topic_steps.tabulate_series, series, input.runs, SOLVED, output.runtimes)


rule ask_small_lambda:
    """Find how small λ may be."""
    input:
        exact_values_for(small_lambda.TOPIC, of=EXTENSIONS),
    output:
        tables_of(small_lambda.TOPIC, folder=EXTENSIONS.tables),
    priority: EARLY
    localrule: True
    run:
        tabulate(small_lambda.TOPIC, input, output)


rule draw_small_lambda:
    """Draw the runtime over λ and q, and the smallest λ that is enough."""
    input:
        current("results/extensions/lambda_map.csv"),
        current("results/extensions/lambda_threshold.csv"),
        current("results/extensions/best_lambda.csv"),
    output:
        picture_of(small_lambda.TOPIC, folder=EXTENSIONS.figures),
    priority: EARLY
    localrule: True
    run:
        draw(small_lambda.TOPIC, input, output)


rule ask_one_bit:
    """Find whether the result carries over to one-bit noise."""
    input:
        exact_values_for(one_bit.TOPIC, of=EXTENSIONS),
        current("results/extensions/runs.csv"),
    output:
        tables_of(one_bit.TOPIC, folder=EXTENSIONS.tables),
    priority: EARLY
    localrule: True
    run:
        tabulate(one_bit.TOPIC, input, output)


rule draw_one_bit:
    """Draw the runtimes under one-bit noise."""
    input:
        current("results/extensions/one_bit.csv"),
        current("results/extensions/one_bit_sweep.csv"),
        current("results/extensions/one_bit_threshold.csv"),
    output:
        picture_of(one_bit.TOPIC, folder=EXTENSIONS.figures),
    priority: EARLY
    localrule: True
    run:
        draw(one_bit.TOPIC, input, output)


rule ask_leading_ones:
    """Find how many offspring LeadingOnes needs."""
    input:
        exact_values_for(leading_ones.TOPIC, of=EXTENSIONS),
        current("results/extensions/runs.csv"),
    output:
        tables_of(leading_ones.TOPIC, folder=EXTENSIONS.tables),
    priority: EARLY
    localrule: True
    run:
        tabulate(leading_ones.TOPIC, input, output)


rule draw_leading_ones:
    """Draw the runtimes on LeadingOnes."""
    input:
        current("results/extensions/leading_ones.csv"),
        current("results/extensions/leading_ones_lambda.csv"),
    output:
        picture_of(leading_ones.TOPIC, folder=EXTENSIONS.figures),
    priority: EARLY
    localrule: True
    run:
        draw(leading_ones.TOPIC, input, output)


rule ask_parents:
    """Find what several parents need, and whether they beat one."""
    input:
        exact_values_for(parents.TOPIC, of=EXTENSIONS),
        current("results/extensions/runs.csv"),
    output:
        tables_of(parents.TOPIC, folder=EXTENSIONS.tables),
    priority: EARLY
    localrule: True
    run:
        tabulate(parents.TOPIC, input, output)


rule draw_parents:
    """Draw the runtimes with several parents."""
    input:
        current("results/extensions/parents_best.csv"),
        current("results/extensions/parents_ratio.csv"),
    output:
        picture_of(parents.TOPIC, folder=EXTENSIONS.figures),
    priority: EARLY
    localrule: True
    run:
        draw(parents.TOPIC, input, output)


rule ask_remedies:
    """Find which remedy for noise is the cheapest."""
    input:
        exact_values_for(remedies.TOPIC, of=EXTENSIONS),
        current("results/extensions/runs.csv"),
    output:
        tables_of(remedies.TOPIC, folder=EXTENSIONS.tables),
    priority: EARLY
    localrule: True
    run:
        tabulate(remedies.TOPIC, input, output)


rule draw_remedies:
    """Draw the runtime of each remedy."""
    input:
        current("results/extensions/remedies.csv"),
        current("results/extensions/remedies_reevaluation.csv"),
    output:
        picture_of(remedies.TOPIC, folder=EXTENSIONS.figures),
    priority: EARLY
    localrule: True
    run:
        draw(remedies.TOPIC, input, output)


rule record_extensions:
    """Record the figures' hashes, and the libraries that drew them."""
    input:
        figures=every(Plan.figures, of=EXTENSIONS),
    output:
        record="figures/extensions/rendering.json",
    localrule: True
    run:
        in_worker(steps.record_rendering, input.figures, output.record)


rule write_extensions_report:
    """Write the report. As the last rule, it also records that all outputs are up to date."""
    input:
        tables=every(Plan.tables, of=EXTENSIONS),
        all_else=every(Plan.all_but_report, of=EXTENSIONS),
    output:
        page="results/extensions/REPORT.md",
    localrule: True
    run:
        in_worker(
            catalogue.write_report,
            STUDY.seed,
            INHERITED.is_full_size,
            input.tables,
            output.page,
        )
        SESSION.seal(EXTENSIONS)


rule tabulate_extensions:
    """Make the tables and pictures of the first three questions only."""
    input:
        current(*rules.ask_small_lambda.output),
        current(*rules.draw_small_lambda.output),
        current(*rules.ask_one_bit.output),
        current(*rules.draw_one_bit.output),
        current(*rules.ask_leading_ones.output),
        current(*rules.draw_leading_ones.output),
