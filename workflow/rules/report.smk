localrules:
    judge,
    write_article,
    record_rendering,
    record_extensions,
    write_report,
    write_extensions_report,


def evidence(plan, _wildcards):
    return [path for path in plan.all_tables if path.startswith(plan.tables)]


def figures(plan, _wildcards):
    return plan.all_figures


def all_else(plan, _wildcards):
    return [path for path in plan.outputs if path != plan.report]


rule judge:
    """A verdict on each claim."""
    input:
        needs(STUDY, evidence),
    output:
        shown("results/claims.csv", STUDY, "claims", "Verdict", "claims"),
    run:
        SESSION.make(STUDY, "judge", output[0])


rule write_article:
    """The replication as an article."""
    input:
        needs(STUDY, "results/claims.csv", figures),
    output:
        shown("results/article.pdf", STUDY, "article", "Verdict", "article"),
    run:
        SESSION.make(STUDY, "write_article", output[0])


rule record_rendering:
    """The figures' hashes, and the libraries that drew them."""
    input:
        needs(STUDY, figures),
    output:
        STUDY.record,
    run:
        SESSION.make(STUDY, "record_rendering")


rule record_extensions:
    input:
        needs(EXTENSIONS, figures),
    output:
        EXTENSIONS.record,
    run:
        SESSION.make(EXTENSIONS, "record_rendering")


rule write_report:
    """The last step, which therefore records and seals all outputs."""
    input:
        needs(STUDY, all_else),
    output:
        shown(STUDY.report, STUDY, "report", "Verdict", "report"),
    run:
        SESSION.make(STUDY, "write_report")
        SESSION.close(STUDY)


rule write_extensions_report:
    input:
        needs(EXTENSIONS, all_else),
    output:
        EXTENSIONS.report,
    run:
        SESSION.make(EXTENSIONS, "write_report")
        SESSION.close(EXTENSIONS)
