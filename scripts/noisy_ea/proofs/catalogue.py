"""List the topics about our own two theorems. workflow/rules/proofs.smk runs them."""

from noisy_ea.proofs import constants, sharp_form

TOPICS = (constants.TOPIC, sharp_form.TOPIC)
