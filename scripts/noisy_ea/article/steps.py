"""Write the article and the report of the replication. The workflow calls these in a worker."""

from pathlib import Path

from noisy_ea.analysis.verdicts import EXPERIMENTAL, SELF_CHECK
from noisy_ea.article.conditions import reasons_for_short_form
from noisy_ea.article.facts import facts
from noisy_ea.model.frames import read_tables
from noisy_ea.paper.claims import TOPICS
from noisy_ea.paper.figures import published
from noisy_ea.paper.symbols import lemma12_constant
from noisy_ea.render.pages.report import fill, sections
from noisy_ea.study.model import Study
from noisy_ea.support.files import Files


def write_article(study: Study, tables: list[str], figures: list[str], output: str) -> Files:
    """Typeset the article from the tables and the figures' PDF files.

    Typst is imported only here, so that Snakemake's own process does not have to load it.
    """
    from noisy_ea.article.typesetting import typeset

    pdfs = {path.stem: path.read_bytes() for path in map(Path, figures)}
    return {output: typeset(study, read_tables(tables), pdfs)}


def write_report(study: Study, tables: list[str], output: str) -> Files:
    """Write REPORT.md, with the findings only if this run supports them."""
    read = read_tables(tables)
    reasons, claims = reasons_for_short_form(study, read), read["claims"].set_index("claim")
    page = fill(
        "paper.md.jinja",
        seed=study.seed,
        sections=sections(study, read["runtimes"], published.title),
        topics={topic.name: topic for topic in TOPICS},
        reasons=reasons,
        experimental=claims.loc[list(EXPERIMENTAL)],
        mathematical=claims.drop([*EXPERIMENTAL, SELF_CHECK]),
        evidence=_main_evidence(),
        constants={q: lemma12_constant(chi=1, q=q) for q in (1, 0.01)},
        lemma9_is_false=read["slips"].set_index("where")["confirmed"]["Lemma 9"],
        check=claims.loc[SELF_CHECK],
        **({} if reasons else facts(read)),
    )
    return {output: page}


def _main_evidence() -> dict[str, str]:
    """Map each claim to the first table that its verdict rests on."""
    layouts = [pair for topic in TOPICS for pair in topic.tables.items()]
    return {claim: name for name, layout in reversed(layouts) for claim in layout.decides}
