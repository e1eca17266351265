# The verdicts, and the page that sums up the study.


rule judge:
    """Give a verdict on each claim."""
    input:
        every(Plan.evidence),
    output:
        claims=shown("results/claims.csv", "A verdict on each claim, with its evidence.", "Verdict"),
    localrule: True
    run:
        in_worker(steps.judge, SESSION.topics[MAIN], input, output.claims)


rule index_tables:
    """List each table with its title and caption."""
    input:
        current(MAIN.begun),
    output:
        index="results/tables/README.md",
    priority: EARLY
    localrule: True
    run:
        in_worker(steps.index_tables, STUDY, SESSION.topics[MAIN], output.index)


rule record_rendering:
    """Record the figures' hashes, and the libraries that drew them."""
    input:
        figures=every(Plan.figures),
    output:
        record="figures/rendering.json",
    localrule: True
    run:
        in_worker(steps.record_rendering, input.figures, output.record)


rule write_report:
    """Write the report. As the last step, it also records that all outputs are up to date."""
    input:
        tables=every(Plan.tables),
        all_else=every(Plan.all_but_report),
    output:
        page=shown(
            "results/REPORT.md", "The findings, verdicts and figures on one page.", "Verdict"
        ),
    localrule: True
    run:
        in_worker(report_step, STUDY, input.tables, output.page)
        SESSION.seal(MAIN)
