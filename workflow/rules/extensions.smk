# Our own studies of the paper's open questions: snakemake --cores 16 extensions

from noisy_ea.questions.leading_ones import study as leading_ones
from noisy_ea.questions.one_bit import study as one_bit
from noisy_ea.questions.parents import study as parents
from noisy_ea.questions.remedies import study as remedies
from noisy_ea.questions.small_lambda import study as small_lambda
from noisy_ea.questions import catalogue

QUESTIONS = "Open questions"


localrules:
    collect_extensions,
    tabulate_series,
    ask_small_lambda,
    draw_small_lambda,
    ask_one_bit,
    draw_one_bit,
    ask_leading_ones,
    draw_leading_ones,
    ask_parents,
    draw_parents,
    ask_remedies,
    draw_remedies,
    record_extensions,
    write_extensions_report,


rule extensions:
    """All questions, with their report."""
    input:
        "results/extensions/REPORT.md",


rule collect_extensions:
    """The runs of all questions. `simulate` makes them, as for any study."""
    input:
        runs=runs_of(EXTENSIONS),
        begun=current(EXTENSIONS.begun),
    output:
        runs="results/extensions/runs.csv",
    run:
        series = SESSION.plan(EXTENSIONS).study
        in_worker(steps.collect_runs, series, input.runs, output.runs)


rule tabulate_series:
    input:
        runs=current("results/extensions/runs.csv"),
    output:
        runtimes="results/extensions/runtimes.csv",
    run:
        series = SESSION.plan(EXTENSIONS).study
        in_worker(topic_steps.tabulate_series, series, input.runs, SOLVED, output.runtimes)


rule ask_small_lambda:
    """How small may λ be?"""
    input:
        current(EXTENSIONS.solved("small_lambda")),
    output:
        tables_of(small_lambda.TOPIC, under=QUESTIONS, folder=EXTENSIONS.tables),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, small_lambda.TOPIC, INHERITED, input, SOLVED, output)


rule draw_small_lambda:
    input:
        current("results/extensions/lambda_map.csv"),
        current("results/extensions/lambda_threshold.csv"),
        current("results/extensions/best_lambda.csv"),
    output:
        picture_of(small_lambda.TOPIC, under=QUESTIONS, folder=EXTENSIONS.figures),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, small_lambda.TOPIC.picture, input, output)


rule ask_one_bit:
    """Does the result carry over to one-bit noise?"""
    input:
        current(EXTENSIONS.solved("one_bit")),
        current("results/extensions/runs.csv"),
    output:
        tables_of(one_bit.TOPIC, under=QUESTIONS, folder=EXTENSIONS.tables),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, one_bit.TOPIC, INHERITED, input, SOLVED, output)


rule draw_one_bit:
    input:
        current("results/extensions/one_bit.csv"),
        current("results/extensions/one_bit_sweep.csv"),
        current("results/extensions/one_bit_threshold.csv"),
    output:
        picture_of(one_bit.TOPIC, under=QUESTIONS, folder=EXTENSIONS.figures),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, one_bit.TOPIC.picture, input, output)


rule ask_leading_ones:
    """What does LeadingOnes need?"""
    input:
        current(EXTENSIONS.solved("leading_ones")),
        current("results/extensions/runs.csv"),
    output:
        tables_of(leading_ones.TOPIC, under=QUESTIONS, folder=EXTENSIONS.tables),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, leading_ones.TOPIC, INHERITED, input, SOLVED, output)


rule draw_leading_ones:
    input:
        current("results/extensions/leading_ones.csv"),
        current("results/extensions/leading_ones_lambda.csv"),
    output:
        picture_of(leading_ones.TOPIC, under=QUESTIONS, folder=EXTENSIONS.figures),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, leading_ones.TOPIC.picture, input, output)


rule ask_parents:
    """What do parent populations need, and do they pay?"""
    input:
        current(EXTENSIONS.solved("parents")),
        current("results/extensions/runs.csv"),
    output:
        tables_of(parents.TOPIC, under=QUESTIONS, folder=EXTENSIONS.tables),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, parents.TOPIC, INHERITED, input, SOLVED, output)


rule draw_parents:
    input:
        current("results/extensions/parents_best.csv"),
        current("results/extensions/parents_ratio.csv"),
    output:
        picture_of(parents.TOPIC, under=QUESTIONS, folder=EXTENSIONS.figures),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, parents.TOPIC.picture, input, output)


rule ask_remedies:
    """Which remedy for noise is the cheapest?"""
    input:
        current(EXTENSIONS.solved("remedies")),
        current("results/extensions/runs.csv"),
    output:
        tables_of(remedies.TOPIC, under=QUESTIONS, folder=EXTENSIONS.tables),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, remedies.TOPIC, INHERITED, input, SOLVED, output)


rule draw_remedies:
    input:
        current("results/extensions/remedies.csv"),
    output:
        picture_of(remedies.TOPIC, under=QUESTIONS, folder=EXTENSIONS.figures),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, remedies.TOPIC.picture, input, output)


rule record_extensions:
    input:
        figures=every(Plan.figures, of=EXTENSIONS),
    output:
        record="figures/extensions/rendering.json",
    run:
        in_worker(steps.record_rendering, input.figures, output.record)


rule write_extensions_report:
    """The last step, which therefore seals all outputs."""
    input:
        tables=every(Plan.tables, of=EXTENSIONS),
        all_else=every(Plan.all_but_report, of=EXTENSIONS),
    output:
        page="results/extensions/REPORT.md",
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
    """The first three questions alone."""
    input:
        current(*rules.ask_small_lambda.output),
        current(*rules.draw_small_lambda.output),
        current(*rules.ask_one_bit.output),
        current(*rules.draw_one_bit.output),
        current(*rules.ask_leading_ones.output),
        current(*rules.draw_leading_ones.output),
