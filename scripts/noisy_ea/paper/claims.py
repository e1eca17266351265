"""Every claim that is checked, in the order of the verdicts. A new module adds its line here."""

from noisy_ea.paper import (
    comparison,
    lemma5,
    lemmas,
    published,
    remarks,
    sensitivity,
    slips,
)
from noisy_ea.paper.theorem import constants, series, verdict

TOPICS = (
    published.TOPIC,
    comparison.TOPIC,
    sensitivity.TOPIC,
    verdict.TOPIC,
    series.TOPIC,
    constants.TOPIC,
    lemma5.TOPIC,
    lemmas.TOPIC,
    remarks.TOPIC,
    slips.TOPIC,
)
