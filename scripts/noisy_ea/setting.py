"""One algorithm on one problem instance: all that the simulator and the solver share."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from noisy_ea.errors import InputError

MAX_N = 2**24
MAX_LAMBDA = 10**8
CHOICES = {
    "selection": ("plus", "comma"),
    "stop": ("accepted", "sampled"),
    "noise": ("bitwise", "one-bit"),
    "problem": ("onemax", "leadingones"),
}


@dataclass(frozen=True, order=True)
class Setting:
    """The (1+λ) or (1,λ) EA on n bits, with mutation rate chi/n and noise of strength q.

    Bit-wise noise flips each bit with probability q/n; one-bit noise flips one bit with
    probability q. A run ends when the optimum is `accepted` as the parent, or as soon as it is
    `sampled` as an offspring.
    """

    selection: str
    n: int
    lam: int
    chi: float = 1.0
    q: float = 0.0
    stop: str = "accepted"
    noise: str = "bitwise"
    problem: str = "onemax"

    def __post_init__(self) -> None:
        for key, choices in CHOICES.items():
            if getattr(self, key) not in choices:
                raise _refusal(key, getattr(self, key), " or ".join(choices))
        for key, value, least, most in (
            ("n", self.n, 2, MAX_N),
            ("lambda", self.lam, 1, MAX_LAMBDA),
        ):
            if not (_is_number(value) and least <= value <= most and value == int(value)):
                raise _refusal(key, value, f"a whole number from {least} to {most:,}")
        # At chi = n every bit flips, and a run alternates between two strings for ever.
        if not (_is_number(self.chi) and 0 < self.chi < self.n):
            raise _refusal("chi", self.chi, f"above 0 and below n = {self.n}")
        most_q = self.n if self.noise == "bitwise" else 1
        if not (_is_number(self.q) and 0 <= self.q <= most_q):
            raise _refusal(
                "q", self.q, f"from 0 to {most_q} for {self.noise} noise at n = {self.n}"
            )
        # Random streams derive from these values, so 1 and 1.0, or 0.0 and -0.0, must be one.
        for name, kind in (("n", int), ("lam", int), ("chi", float), ("q", float)):
            object.__setattr__(self, name, abs(kind(getattr(self, name))))

    @property
    def evaluations_per_iteration(self) -> int:
        """Plus selection evaluates the parent afresh, besides the λ offspring."""
        return self.lam + (self.selection == "plus")

    @property
    def has_chain(self) -> bool:
        """Whether the distance to the optimum is a Markov chain, so that exact values exist."""
        return self.problem == "onemax"

    def columns(self) -> dict[str, Any]:
        """The fields under the names that files use."""
        return {"lambda" if key == "lam" else key: value for key, value in vars(self).items()}


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _refusal(key: str, value: object, wanted: str) -> InputError:
    return InputError(f"{key} must be {wanted}, not {value!r}", key)
