from noisy_ea.paper.claims import claims
from noisy_ea.render.record import RECORD, write_record
from noisy_ea.render.report import write_report
from noisy_ea.render.runtime_figure import experiment_figure


localrules:
    judge,
    draw_experiment,
    record_rendering,
    write_report,


rule judge:
    """A verdict on each claim."""
    input:
        rules.tabulate_runtimes.output,
        PAPER_TABLES,
    output:
        shown("results/claims.csv", "claims", "Verdict", "claims"),
    run:
        write_csv(claims(read_tables(input)), output[0])


rule draw_experiment:
    """Figures 1 and 2, or the figure of any other experiment."""
    input:
        rules.tabulate_runtimes.output[0],
    output:
        figure_files("{experiment}", "runtimes", "Runtimes"),
        "figures/{experiment}.pgf",
        "figures/{experiment}.tex",
    wildcard_constraints:
        experiment="|".join(map(re.escape, STUDY.experiments)),
    run:
        experiment_figure(STUDY.experiments[wildcards.experiment], read_csv(input[0]), output)


rule record_rendering:
    """The figures' hashes, and the libraries that drew them."""
    input:
        expand(map(str, rules.draw_experiment.output), experiment=STUDY.experiments),
        PAPER_FIGURES,
    output:
        f"figures/{RECORD}",
    run:
        write_record(input, output[0])


rule write_report:
    """The last step, which therefore seals all outputs."""
    input:
        rules.collect_runs.output,
        rules.collect_exact.output,
        rules.summarise.output,
        rules.judge.input,
        rules.judge.output,
        rules.record_rendering.input,
        rules.record_rendering.output,
    output:
        shown("results/REPORT.md", "report", "Verdict", "report"),
    run:
        write_report(
            "paper" if STUDY.check_paper else "study", STUDY, read_tables(input), output[0]
        )
        SEALS["study"].close()
