# The replication. A rule that makes tables is named after its topic's module in noisy_ea/paper/.

from noisy_ea.paper.figures import comparison, figure2_beyond, published, remarks, sensitivity
from noisy_ea.paper.lemmas import clauses, errata, table1
from noisy_ea.paper.theorem import formula, overview, series

# The paper's own figures are drawn as it prints them.
title_in_paper = published.title


# Figures 1 and 2.


rule collect_published:
    """Add exact values to the paper's 28 points, and infer how the authors counted."""
    input:
        exact_values_for(published.TOPIC),
    output:
        tables_of(published.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(published.TOPIC, input, output)


rule tabulate_comparison:
    """Test the published, simulated and exact runtimes against each other."""
    input:
        exact_values_for(comparison.TOPIC),
        current("results/tables/published.csv"),
        current("results/tables/runtimes.csv"),
    output:
        tables_of(comparison.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(comparison.TOPIC, input, output)


rule draw_comparison:
    """Draw Figures 1 and 2 with the paper's points beside ours."""
    input:
        current("results/tables/comparison.csv"),
    output:
        picture_of(comparison.TOPIC),
    priority: EARLY
    localrule: True
    run:
        draw(comparison.TOPIC, input, output)


rule measure_sensitivity:
    """Find how wrong a simulator may be before the comparison notices."""
    input:
        exact_values_for(sensitivity.TOPIC),
    output:
        tables_of(sensitivity.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(sensitivity.TOPIC, input, output)


rule check_remarks:
    """Test what the paper concludes from its figures."""
    input:
        exact_values_for(remarks.TOPIC),
        current("results/tables/comparison.csv"),
    output:
        tables_of(remarks.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(remarks.TOPIC, input, output)


rule tabulate_figure2_beyond:
    """Compute the runtimes of Figure 2 for larger n than the paper has."""
    input:
        exact_values_for(figure2_beyond.TOPIC),
    output:
        tables_of(figure2_beyond.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(figure2_beyond.TOPIC, input, output)


rule draw_figure2_beyond:
    """Draw those larger sizes, unless an experiment of that name has its own figure there."""
    input:
        current("results/tables/figure2_beyond.csv"),
        current("results/tables/comparison.csv"),
    output:
        [] if "figure2_beyond" in STUDY.experiments else picture_of(figure2_beyond.TOPIC),
    priority: EARLY
    localrule: True
    run:
        draw(figure2_beyond.TOPIC, input, output)


# Theorem 3.


rule check_formula:
    """Test our formula for the runtime, and wrong models, against exact values."""
    input:
        exact_values_for(formula.TOPIC),
    output:
        tables_of(formula.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(formula.TOPIC, input, output)


rule tabulate_overview:
    """Write the page on the main theorem, results/tables/theorem3.md."""
    input:
        exact_values_for(overview.TOPIC),
        current("results/tables/runtimes.csv"),
        current("results/tables/theorem3_criterion.csv"),
        current("results/tables/theorem3_formula.csv"),
    output:
        tables_of(overview.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(overview.TOPIC, input, output)


rule follow_series:
    """Compute the runtime as n, λ and the rates grow."""
    input:
        exact_values_for(series.TOPIC),
        current("results/tables/runtimes.csv"),
    output:
        tables_of(series.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(series.TOPIC, input, output)


rule draw_theorem:
    """Draw the runtime against n, with enough offspring and with too few."""
    input:
        current("results/tables/theorem3.csv"),
    output:
        picture_of(overview.TOPIC),
    priority: EARLY
    localrule: True
    run:
        draw(overview.TOPIC, input, output)


# The lemmas.


rule check_table1:
    """Test Lemma 5 and its Table 1 against the bits that the simulator flips."""
    input:
        exact_values_for(table1.TOPIC),
    output:
        tables_of(table1.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(table1.TOPIC, input, output)


rule check_clauses:
    """Check each clause of Lemmas 6 and 8 to 12 at every distance from the optimum."""
    input:
        exact_values_for(clauses.TOPIC),
    output:
        tables_of(clauses.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(clauses.TOPIC, input, output)


rule draw_bit_groups:
    """Draw the four groups of bits in the proof of Lemma 6."""
    input:
        current(MAIN.begun),
    output:
        picture_of(clauses.TOPIC),
    priority: EARLY
    localrule: True
    run:
        draw(clauses.TOPIC, input, output)


rule confirm_errata:
    """Confirm each error that we found in the paper's text by a computation."""
    input:
        exact_values_for(errata.TOPIC),
        current("results/tables/figure2_beyond.csv"),
        current("results/tables/lemmas_by_setting.csv"),
        current("results/tables/lemma11_probability.csv"),
        current("results/tables/conventions.csv"),
    output:
        tables_of(errata.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(errata.TOPIC, input, output)
