"""Every claim that is checked, in the order of the verdicts. A new module adds its line here."""

from noisy_ea.paper import (
    comparison,
    constants,
    lemma5,
    lemmas,
    published,
    remarks,
    sensitivity,
    slips,
    theorem,
)

TOPICS = (
    published.TOPIC,
    comparison.TOPIC,
    sensitivity.TOPIC,
    theorem.TOPIC,
    constants.TOPIC,
    lemma5.TOPIC,
    lemmas.TOPIC,
    remarks.TOPIC,
    slips.TOPIC,
)
