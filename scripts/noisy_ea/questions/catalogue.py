"""Every question that is taken up. workflow/rules/extensions.smk runs them."""

from noisy_ea.questions import leading_ones, one_bit, parents, remedies, small_lambda

QUESTIONS = (
    small_lambda.QUESTION,
    one_bit.QUESTION,
    leading_ones.QUESTION,
    parents.QUESTION,
    remedies.QUESTION,
)
TOPICS = tuple(question.topic for question in QUESTIONS)
