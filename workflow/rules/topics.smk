# Helpers for the rules of paper.smk, proofs.smk and extensions.smk.
#
# A topic is one subject that we study, such as a claim of the paper or an open question. Its module
# says which settings it needs, and which tables and picture it makes of their runtimes.


def exact_values_for(topic, of=MAIN):
    """Return the input that makes a rule wait until the topic's settings are solved."""
    return current(of.solved(topic.name))


def tabulate(topic, inputs, outputs):
    """Make the topic's tables in a worker, and write them to the outputs."""
    in_worker(topic_steps.tabulate, topic, INHERITED, STUDY.points, inputs, SOLVED, outputs)


def draw(topic, inputs, outputs):
    """Draw the topic's picture in a worker, and write it to the outputs."""
    in_worker(topic_steps.draw, topic.picture, inputs, outputs)
