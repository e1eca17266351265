# Our addition: checks of our own two theorems, on which no verdict rests.

from noisy_ea.proofs import constants, sharp_form


rule find_constants:
    """Compute the constants that the theorem's O(·) hides."""
    input:
        exact_values_for(constants.TOPIC),
    output:
        tables_of(constants.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(constants.TOPIC, input, output)


rule check_sharp_form:
    """Check each finite step of our own two proofs against the Markov chain."""
    input:
        exact_values_for(sharp_form.TOPIC),
    output:
        tables_of(sharp_form.TOPIC),
    priority: EARLY
    localrule: True
    run:
        tabulate(sharp_form.TOPIC, input, output)


rule draw_threshold:
    """Draw how the runtime explodes when λ is too small."""
    input:
        current("results/tables/theorem3_threshold.csv"),
    output:
        picture_of(constants.TOPIC),
    priority: EARLY
    localrule: True
    run:
        draw(constants.TOPIC, input, output)
