"""Every question that is taken up, in the order of the report. A new module adds its line here."""

from noisy_ea.questions import leading_ones, one_bit, parents, remedies, small_lambda

TOPICS = (
    small_lambda.TOPIC,
    one_bit.TOPIC,
    leading_ones.TOPIC,
    parents.TOPIC,
    remedies.TOPIC,
)
