# Replicate Antipov, Doerr and Ivanova (GECCO 2024): snakemake --cores 16


include: "workflow/rules/common.smk"
include: "workflow/rules/runtimes.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/session.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The study in config.yaml: runs, tables, figures, verdicts and the report."""
    default_target: True
    input:
        rules.write_report.output,
        run_files(STUDY),


rule extensions:
    """Our own studies of the paper's open questions."""
    input:
        rules.write_extensions_report.output,
        run_files(PLAN.extensions),
