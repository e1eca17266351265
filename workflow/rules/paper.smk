# The replication. Each rule that makes tables hands its files to one module's TOPIC.

from noisy_ea.paper import steps as paper_steps
from noisy_ea.paper.figures import comparison, published, remarks, sensitivity
from noisy_ea.paper.lemmas import clauses, slips, table1
from noisy_ea.paper.proof import check as proof
from noisy_ea.paper.theorem import constants, overview, series, verdict

FIGURES, THEOREM, LEMMAS = "Comparison with the paper", "Theorem 3", "Lemmas and slips"
IN_ARTICLE = "comparison", "theorem3", "theorem3_threshold"
report_step = paper_steps.write_report
# The paper's own figures are drawn as it prints them.
title_in_paper = published.title


localrules:
    collect_theory,
    compare_points,
    draw_comparison,
    measure_sensitivity,
    check_remarks,
    check_formula,
    sum_up_theorem,
    find_constants,
    check_sharp_form,
    follow_series,
    draw_theorem,
    draw_threshold,
    check_table1,
    check_lemmas,
    draw_bit_groups,
    confirm_slips,
    write_article,


# Figures 1 and 2.


rule collect_theory:
    """The paper's 28 points with their exact values, and the conventions that they imply."""
    input:
        current(MAIN.solved("published")),
    output:
        tables_of(published.TOPIC, under=FIGURES),
    priority: EARLY
    run:
        in_worker(
            topic_steps.tabulate,
            published.TOPIC,
            INHERITED,
            input,
            SOLVED,
            output,
            STUDY.points,
        )


rule compare_points:
    """Published against simulated against exact."""
    input:
        current(MAIN.solved("comparison")),
        current("results/tables/published.csv"),
        current("results/tables/runtimes.csv"),
    output:
        tables_of(comparison.TOPIC, under=FIGURES),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, comparison.TOPIC, INHERITED, input, SOLVED, output)


rule draw_comparison:
    input:
        current("results/tables/comparison.csv"),
    output:
        picture_of(comparison.TOPIC, under=FIGURES),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, comparison.TOPIC.picture, input, output)


rule measure_sensitivity:
    """How wrong a simulator may be before the comparison notices."""
    input:
        current(MAIN.solved("sensitivity")),
    output:
        tables_of(sensitivity.TOPIC, under=FIGURES),
    priority: EARLY
    run:
        in_worker(
            topic_steps.tabulate,
            sensitivity.TOPIC,
            INHERITED,
            input,
            SOLVED,
            output,
            STUDY.points,
        )


rule check_remarks:
    """Plus against comma, and against the (1+1) EA."""
    input:
        current(MAIN.solved("remarks")),
        current("results/tables/comparison.csv"),
    output:
        tables_of(remarks.TOPIC, under=FIGURES),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, remarks.TOPIC, INHERITED, input, SOLVED, output)


# Theorem 3.


rule check_formula:
    """Exact runtimes on a random grid, against the formula and against wrong models."""
    input:
        current(MAIN.solved("formula")),
    output:
        tables_of(verdict.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, verdict.TOPIC, INHERITED, input, SOLVED, output)


rule sum_up_theorem:
    """results/tables/theorem3.md: simulated and exact runtimes beside the theorem's bound."""
    input:
        current(MAIN.solved("overview")),
        current("results/tables/runtimes.csv"),
        current("results/tables/theorem3_criterion.csv"),
        current("results/tables/theorem3_formula.csv"),
    output:
        tables_of(overview.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, overview.TOPIC, INHERITED, input, SOLVED, output)


rule find_constants:
    """What the theorem's O(·) hides."""
    input:
        current(MAIN.solved("constants")),
    output:
        tables_of(constants.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, constants.TOPIC, INHERITED, input, SOLVED, output)


rule check_sharp_form:
    """Each finite step of our own proofs, against the chain."""
    input:
        current(MAIN.solved("proof")),
    output:
        tables_of(proof.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, proof.TOPIC, INHERITED, input, SOLVED, output)


rule follow_series:
    """The runtime as n, λ and the rates grow."""
    input:
        current(MAIN.solved("theorem")),
        current("results/tables/runtimes.csv"),
    output:
        tables_of(series.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, series.TOPIC, INHERITED, input, SOLVED, output)


rule draw_theorem:
    input:
        current("results/tables/theorem3_formula.csv"),
    output:
        picture_of(verdict.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, verdict.TOPIC.picture, input, output)


rule draw_threshold:
    input:
        current("results/tables/theorem3_threshold.csv"),
    output:
        picture_of(constants.TOPIC, under=THEOREM),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, constants.TOPIC.picture, input, output)


# The lemmas.


rule check_table1:
    """Lemma 5, against the bits that the simulator flips."""
    input:
        current(MAIN.solved("lemma5")),
    output:
        tables_of(table1.TOPIC, under=LEMMAS),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, table1.TOPIC, INHERITED, input, SOLVED, output)


rule check_lemmas:
    """Lemmas 6 and 8 to 12, at every distance."""
    input:
        current(MAIN.solved("lemmas")),
    output:
        tables_of(clauses.TOPIC, under=LEMMAS),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, clauses.TOPIC, INHERITED, input, SOLVED, output)


rule draw_bit_groups:
    input:
        current(MAIN.begun),
    output:
        picture_of(clauses.TOPIC, under=LEMMAS),
    priority: EARLY
    run:
        in_worker(topic_steps.draw, clauses.TOPIC.picture, input, output)


rule confirm_slips:
    """Where the paper's text parts from its mathematics or its data."""
    input:
        current(MAIN.solved("slips")),
        current("results/tables/lemmas_by_setting.csv"),
        current("results/tables/lemma11_probability.csv"),
        current("results/tables/conventions.csv"),
    output:
        tables_of(slips.TOPIC, under=LEMMAS),
    priority: EARLY
    run:
        in_worker(topic_steps.tabulate, slips.TOPIC, INHERITED, input, SOLVED, output)


# The article.


rule write_article:
    input:
        tables=every(Plan.tables),
        figures=current(*(f"figures/{name}.pdf" for name in (*STUDY.experiments, *IN_ARTICLE))),
    output:
        article=shown("results/article.pdf", "The replication as an article.", "Verdict"),
    run:
        in_worker(paper_steps.write_article, STUDY, input.tables, input.figures, output.article)


# Targets for a part of the work, as in `snakemake --cores 16 check_theorem`.


rule compare_with_paper:
    """All on Figures 1 and 2."""
    input:
        current(*rules.compare_points.output),
        current(*rules.draw_comparison.output),
        current(*rules.check_remarks.output),


rule check_theorem:
    """All on Theorem 3."""
    input:
        current(*rules.check_formula.output),
        current(*rules.sum_up_theorem.output),
        current(*rules.find_constants.output),
        current(*rules.check_sharp_form.output),
        current(*rules.follow_series.output),
        current(*rules.draw_theorem.output),
        current(*rules.draw_threshold.output),
        current(*rules.check_remarks.output),


rule check_proof:
    """All on the lemmas."""
    input:
        current(*rules.check_table1.output),
        current(*rules.check_lemmas.output),
        current(*rules.draw_bit_groups.output),
        current(*rules.collect_theory.output),
        current(*rules.confirm_slips.output),
