"""Solve the linear system of one level, by an elimination that never subtracts.

A parent that is replaced with the chance A in each iteration needs 1/A iterations for that alone,
which can be beyond floating point. So the unknown of each state is its expected time multiplied
by its A, and we call that its scaled time.
"""

import numpy as np

from noisy_ea.exact.runtime import Floats
from noisy_ea.support import jit

# A smaller share may have lost digits by underflow.
SMALLEST_SHARE = 1e-280


class Level:
    """The states of one level, ordered by their true distance, and the steps between them."""

    def __init__(self, log_steps: Floats, log_leave: Floats, log_replaced: Floats) -> None:
        """Eliminate the states, given the logarithms of their chances in one iteration.

        `log_steps` is for the steps from each state to each other one, and `log_leave` for leaving
        the level or ending the run. `log_replaced` is their sum, the A of the module's docstring.
        """
        # The share of each step among all of its state's. A tiny one is lost, which does no harm.
        shares = np.exp(log_steps - log_replaced[:, None])
        # The weight of each step's target in a scaled time. A rare step to a slow state counts.
        self.weights = np.exp(log_steps - log_replaced)
        self._factors, self._pivots = self.weights.copy(), np.empty(len(shares))
        leave, ratios = (
            np.exp(log_leave - log_replaced),
            np.exp(log_replaced[:, None] - log_replaced),
        )
        _eliminate(shares, leave, ratios, self._factors, self._pivots)

    def scaled_times(self, costs: Floats) -> Floats:
        """Return the solution x of x = costs + weights @ x."""
        times = costs.copy()
        _substitute(self._factors, self._pivots, times)
        return times


@jit.entry(fastmath={"contract"})
def _eliminate(
    shares: Floats, leave: Floats, ratios: Floats, weights: Floats, pivots: Floats
) -> None:
    """Take out the states from the last to the first, and pass their steps on to the others.

    A step's weight is its share times its entry in `ratios`, unless the share underflows.
    """
    for last in range(len(pivots) - 1, -1, -1):
        # The pivot is the sum of the exits: 1 - stay would cancel to zero.
        pivot = leave[last]
        for other in range(last):
            pivot += shares[last, other]
            # Left apart, the rounding errors of weights and shares could double with each state.
            for source, target in ((last, other), (other, last)):
                if shares[source, target] > SMALLEST_SHARE:
                    weights[source, target] = shares[source, target] * ratios[source, target]
        pivots[last] = pivot
        for state in range(last):
            share = shares[state, last] / pivot
            leave[state] += share * leave[last]
            _add_multiple(shares[state], share, shares[last], last)
            _add_multiple(weights[state], weights[state, last] / pivot, weights[last], last)


@jit.inner(fastmath={"contract"})
def _add_multiple(total: Floats, factor: float, row: Floats, count: int) -> None:
    for i in range(count):
        total[i] += factor * row[i]


@jit.entry()
def _substitute(weights: Floats, pivots: Floats, times: Floats) -> None:
    """Turn the costs in `times` into the solution, with the factors that `_eliminate` left."""
    for last in range(len(pivots) - 1, -1, -1):
        times[last] /= pivots[last]
        for state in range(last):
            times[state] += weights[state, last] * times[last]
    for state in range(len(pivots)):
        for earlier in range(state):
            times[state] += weights[state, earlier] * times[earlier] / pivots[state]
