# Targets for a part of the replication, as in `snakemake --cores 16 check_theorem`.


rule compare_with_paper:
    """Make all tables and pictures about Figures 1 and 2."""
    input:
        current(*rules.tabulate_comparison.output),
        current(*rules.draw_comparison.output),
        current(*rules.tabulate_figure2_beyond.output, *rules.draw_figure2_beyond.output),
        current(*rules.check_remarks.output),


rule check_theorem:
    """Make all tables and pictures about Theorem 3."""
    input:
        current(*rules.check_formula.output),
        current(*rules.tabulate_overview.output),
        current(*rules.find_constants.output),
        current(*rules.check_sharp_form.output),
        current(*rules.follow_series.output),
        current(*rules.draw_theorem.output),
        current(*rules.draw_threshold.output),
        current(*rules.check_remarks.output),


rule check_proof:
    """Check the lemmas in the paper's proof, and the finite steps of our own proofs."""
    input:
        current(*rules.check_table1.output),
        current(*rules.check_clauses.output),
        current(*rules.draw_bit_groups.output),
        current(*rules.collect_published.output),
        current(*rules.confirm_errata.output),
        current(*rules.check_sharp_form.output),


# These second names of single rules keep users' commands working.


rule collect_theory:
    """Do the same as collect_published."""
    input:
        current(*rules.collect_published.output),


rule compare_points:
    """Do the same as tabulate_comparison."""
    input:
        current(*rules.tabulate_comparison.output),


rule sum_up_theorem:
    """Do the same as tabulate_overview."""
    input:
        current(*rules.tabulate_overview.output),


rule check_lemmas:
    """Do the same as check_clauses."""
    input:
        current(*rules.check_clauses.output),


rule confirm_slips:
    """Do the same as confirm_errata."""
    input:
        current(*rules.confirm_errata.output),
