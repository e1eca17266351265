from noisy_ea.paper import tables as paper
from noisy_ea.paper import figures as paper_figures


localrules:
    collect_theory,
    compare_with_paper,
    check_theorem,
    check_proof,
    draw_comparison,
    draw_theorem,
    draw_bit_groups,


rule collect_theory:
    """Exact runtimes at the published points, and where the theorem and lemmas are checked."""
    input:
        jobs.exact_files(PLAN.theory + PLAN.published),
        trigger("study"),
    output:
        theory="results/jobs/theory.csv",
        published="results/jobs/published.csv",
    priority: EARLY
    run:
        write_csv(jobs.collect_exact(PLAN.theory), output.theory)
        write_csv(PLAN.published_table(), output.published)


rule compare_with_paper:
    """Published, simulated and exact values, and the paper's remarks on its figures."""
    input:
        rules.collect_theory.output.published,
        rules.tabulate_runtimes.output,
    output:
        table_files("Comparison with the paper", "comparison", "comparison_tests"),
        table_files("Comparison with the paper", "plus_over_comma", "one_plus_one_over_plus"),
    run:
        write_tables(paper.figure_tables(**read_tables(input)), output)


rule check_theorem:
    """Runtime over the theorem's bound, as n, λ, χ and q vary, and for the controls."""
    input:
        rules.collect_theory.output.theory,
        rules.tabulate_runtimes.output,
    output:
        table_files("Theorem 3", "theorem3_growth_n", "theorem3_growth_lambda", "theorem3_rates"),
        table_files("Theorem 3", "theorem3_controls", "theorem3_criterion", "theorem3_simulated"),
        table_files("Comparison with the paper", "one_plus_one_growth"),
    run:
        write_tables(paper.theorem_tables(**read_tables(input)), output)


rule check_proof:
    """The lemmas at every distance, the drift bound, and the paper's conventions and slips."""
    input:
        rules.collect_theory.output,
    output:
        table_files("Theorem 3", "theorem3_drift"),
        table_files("Lemmas", "lemma5", "lemmas", "lemmas_by_setting"),
        table_files("Conventions and slips", "conventions", "slips"),
    priority: EARLY
    run:
        write_tables(paper.proof_tables(**read_tables(input), seed=STUDY.seed), output)


rule draw_comparison:
    input:
        rules.compare_with_paper.output,
    output:
        figure_files("comparison", "comparison", "Comparison with the paper"),
    run:
        paper_figures.comparison_figure(read_tables(input), output)


rule draw_theorem:
    input:
        rules.check_theorem.output,
    output:
        figure_files("theorem3", "theorem3", "Theorem 3"),
    run:
        paper_figures.theorem_figure(read_tables(input), output)


rule draw_bit_groups:
    input:
        trigger("study"),
    output:
        figure_files("bit_groups", "bit_groups", "Lemmas"),
    priority: EARLY
    run:
        paper_figures.bit_groups_figure(output)


def outputs_of(*some_rules):
    """What these rules write, if the study checks the paper at all."""
    return [path for rule in some_rules for path in rule.output if STUDY.check_paper]


PAPER_TABLES = outputs_of(rules.compare_with_paper, rules.check_theorem, rules.check_proof)
PAPER_FIGURES = outputs_of(rules.draw_comparison, rules.draw_theorem, rules.draw_bit_groups)
