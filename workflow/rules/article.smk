# Our addition: the write-up of the replication. It only words what the tables hold.

from noisy_ea.article import steps as article_steps

IN_ARTICLE = "comparison", "figure2_beyond", "theorem3", "theorem3_threshold"
report_step = article_steps.write_report


rule write_article:
    """Typeset the article, with its numbers taken from the tables."""
    input:
        tables=every(Plan.tables),
        figures=current(*(f"figures/{name}.pdf" for name in (*STUDY.experiments, *IN_ARTICLE))),
    output:
        article=shown("results/article.pdf", "The replication as an article.", "Verdict"),
    localrule: True
    run:
        in_worker(article_steps.write_article, STUDY, input.tables, input.figures, output.article)
