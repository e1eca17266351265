"""List the topics of the replication, in the order of their verdicts.

A topic is one subject with its settings and tables, as pipeline/topic.py defines it. The rules in
workflow/rules/paper.smk run each of them.
"""

from noisy_ea.paper.figures import comparison, figure2_beyond, published, remarks, sensitivity
from noisy_ea.paper.lemmas import clauses, errata, table1
from noisy_ea.paper.theorem import formula, overview, series

TOPICS = (
    comparison.TOPIC,
    overview.TOPIC,
    formula.TOPIC,
    sensitivity.TOPIC,
    published.TOPIC,
    series.TOPIC,
    table1.TOPIC,
    clauses.TOPIC,
    remarks.TOPIC,
    errata.TOPIC,
    figure2_beyond.TOPIC,
)
