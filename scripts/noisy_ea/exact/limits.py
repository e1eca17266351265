"""Checks that refuse a setting before any solver begins to work on it."""

import math

from noisy_ea.exact.banded import window
from noisy_ea.exact.banded.widening import MAX_WORK
from noisy_ea.model.setting import MAX_STORED_N, Setting, short
from noisy_ea.support.errors import InputError

# A probability below exp(LOG_SMALLEST) has lost over a tenth of its digits to underflow.
LOG_SMALLEST = -1027 * math.log(2)


def check_has_chain(setting: Setting) -> None:
    """Raise InputError unless the parent's number of ones is a Markov chain that we can solve.

    Without re-evaluation it is none, since the parent's stored noisy value matters too.
    """
    if setting.has_stored_value_chain:
        raise InputError(
            "without re-evaluation only the runtime has an exact value, and not the drift, the "
            "fitness or the chance of success; simulate this setting instead"
        )
    if setting.lacks:
        raise InputError(f"exact values need {setting.lacks}; simulate this setting instead")


def check_solvable(setting: Setting) -> None:
    """Raise InputError if the setting has no chain, or is too extreme for its solver."""
    n, chi, q = setting.n, setting.chi, setting.q
    check_has_chain(setting)
    if not setting.has_banded_chain:
        return
    if n > MAX_STORED_N:
        if not last_step_is_in_range(setting):
            raise InputError(
                f"at chi = {chi:g}, q = {q:g} and n = {short(n)}, the chance of the last step is "
                "below floating point; lower n, or bring chi and q closer to 1",
                "n",
            )
        return
    reach = window.reach_within(setting, window.log_usual_iterations(setting))
    if window.farthest_start(n) * reach.work > MAX_WORK:
        raise InputError(
            f"chi = {chi:g} and q = {q:g} flip too many bits at n = {n} "
            "for the exact solver; lower one of the three",
            "chi" if chi > q else "q",
        )


def last_step_is_in_range(setting: Setting) -> bool:
    """Return whether a float can hold the chance of flipping the last zero and no other bit."""
    chi, q = setting.chi, setting.q
    return math.log(chi) - chi - q - math.log(setting.n) >= LOG_SMALLEST
