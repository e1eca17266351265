# Replicate Antipov, Doerr and Ivanova (GECCO 2024): snakemake --cores 16


include: "workflow/rules/common.smk"
include: "workflow/rules/topics.smk"
include: "workflow/rules/runtimes.smk"
include: "workflow/rules/traces.smk"
include: "workflow/rules/distributions.smk"


if STUDY.check_paper:

    include: "workflow/rules/paper.smk"
    include: "workflow/rules/proofs.smk"
    include: "workflow/rules/article.smk"
    include: "workflow/rules/paper_targets.smk"

else:

    include: "workflow/rules/own_study.smk"


include: "workflow/rules/report.smk"
include: "workflow/rules/session.smk"


if HAS_EXTENSIONS:

    include: "workflow/rules/extensions.smk"


report: "workflow/report/workflow.rst"


rule all:
    """Make the study in config.yaml: runs, tables, figures, verdicts, the article and the report."""
    default_target: True
    input:
        "results/REPORT.md",
