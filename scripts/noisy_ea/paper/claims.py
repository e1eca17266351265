"""Every claim that is checked, in the order of the verdicts. workflow/rules/paper.smk runs them."""

from noisy_ea.paper.figures import comparison, published, remarks, sensitivity
from noisy_ea.paper.lemmas import clauses, slips, table1
from noisy_ea.paper.proof import check as proof
from noisy_ea.paper.theorem import constants, overview, series, verdict

TOPICS = (
    comparison.TOPIC,
    overview.TOPIC,
    verdict.TOPIC,
    sensitivity.TOPIC,
    published.TOPIC,
    series.TOPIC,
    constants.TOPIC,
    proof.TOPIC,
    table1.TOPIC,
    clauses.TOPIC,
    remarks.TOPIC,
    slips.TOPIC,
)
