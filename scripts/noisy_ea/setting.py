"""One algorithm on one problem instance: all that the simulators and the solver share."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

from noisy_ea.errors import InputError

MAX_N = 2**1000
MAX_LAMBDA = 2**256
# For all that holds n things in memory: bit strings, and the drift at every distance.
MAX_STORED_N = 2**24
MAX_COUNT = 10**6
CHOICES = {
    "selection": ("plus", "comma"),
    "stop": ("accepted", "sampled"),
    "noise": ("bitwise", "one-bit", "gaussian"),
    "problem": ("onemax", "leadingones"),
}
# What the paper's algorithms have in place of these fields.
PLAIN = {"mu": 1, "reevaluate": True, "samples": 1}
# The fields in their order, under the names that files use.
KEYS = ("selection", "n", "lambda", "chi", "q", "stop", "noise", "problem", *PLAIN)


@dataclass(frozen=True, order=True)
class Setting:
    """The (μ+λ) or (μ,λ) EA on n bits, with mutation rate chi/n and noise of strength q.

    Bit-wise noise flips each bit with probability q/n, one-bit noise flips one bit with
    probability q, and Gaussian noise adds a normal variable of deviation q to the fitness. A value
    is the mean of `samples` evaluations. Without `reevaluate`, a parent keeps its first value. A
    run ends when the optimum is `accepted` as a parent, or when it is `sampled` as an offspring.
    """

    selection: str
    n: int
    lam: int
    chi: float = 1.0
    q: float = 0.0
    stop: str = "accepted"
    noise: str = "bitwise"
    problem: str = "onemax"
    mu: int = 1
    reevaluate: bool = True
    samples: int = 1

    def __post_init__(self) -> None:
        self._check_each()
        # Random streams derive from these values, so 1 and 1.0, or 0.0 and -0.0, must be one.
        for name in ("n", "lam", "mu", "samples"):
            object.__setattr__(self, name, int(getattr(self, name)))
        for name in ("chi", "q"):
            object.__setattr__(self, name, abs(float(getattr(self, name))))
        object.__setattr__(self, "reevaluate", bool(self.reevaluate))
        if self.selection == "comma" and self.lam < self.mu:
            raise _refusal("lambda", self.lam, f"at least mu = {self.mu} under comma selection")
        if self.selection == "comma" and not self.reevaluate:
            raise InputError(
                "reevaluate can be false only under plus selection: comma keeps no parent",
                "reevaluate",
            )

    def _check_each(self) -> None:
        for key, choices in CHOICES.items():
            if getattr(self, key) not in choices:
                raise _refusal(key, getattr(self, key), " or ".join(choices))
        if self.reevaluate not in (True, False):
            raise _refusal("reevaluate", self.reevaluate, "true or false")
        for key, value, least, most in (
            ("n", self.n, 2, MAX_N),
            ("mu", self.mu, 1, MAX_COUNT),
            ("samples", self.samples, 1, MAX_COUNT),
            ("lambda", self.lam, 1, MAX_LAMBDA),
        ):
            if not (_is_number(value) and least <= value <= most and value == int(value)):
                raise _refusal(key, value, f"a whole number from {least} to {short(most)}")
        size = short(int(self.n))
        # At chi = n every bit flips, and a run alternates between two strings for ever.
        if not (_is_number(self.chi) and 0 < self.chi < self.n):
            raise _refusal("chi", self.chi, f"above 0 and below n = {size}")
        most_q = {"bitwise": int(self.n), "one-bit": 1, "gaussian": MAX_N}[self.noise]
        if not (_is_number(self.q) and 0 <= self.q <= most_q):
            wanted = f"from 0 to {short(most_q)} for {self.noise} noise at n = {size}"
            raise _refusal("q", self.q, wanted)

    @property
    def evaluations_per_iteration(self) -> int:
        """Plus selection evaluates the parents afresh, besides the λ offspring."""
        parents = self.mu if self.selection == "plus" and self.reevaluate else 0
        return self.samples * (self.lam + parents)

    @property
    def is_plain(self) -> bool:
        """Whether this is one of the paper's algorithms, under noise that flips bits."""
        return self.noise != "gaussian" and all(vars(self)[key] == PLAIN[key] for key in PLAIN)

    @property
    def has_chain(self) -> bool:
        """Whether exact values are offered: they need a Markov chain on the distance."""
        return self.problem == "onemax" and self.is_plain

    def all_columns(self) -> dict[str, Any]:
        """The fields under the names that files use."""
        return dict(zip(KEYS, vars(self).values(), strict=True))

    def columns(self) -> dict[str, Any]:
        """Without the `PLAIN` fields that are at their defaults: random streams hash this."""
        return {key: value for key, value in self.all_columns().items() if value != PLAIN.get(key)}


def short(number: int) -> str:
    """A whole number with none of its digits lost: 2^50+1 and 1e30 where that is shorter."""
    if number <= MAX_STORED_N:
        return str(number)
    if number.bit_count() == 1:
        return f"2^{number.bit_length() - 1}"
    if number < 10**15:
        return str(number)
    digits = str(number).rstrip("0")
    if len(digits) <= 6:
        return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{len(str(number)) - 1}"
    for base in (2, 10, 3):
        exponent = round(math.log(number, base))
        if abs(rest := number - base**exponent) < 10**6:
            return f"{base}^{exponent}{rest:+}" if rest else f"{base}^{exponent}"
    return str(number)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _refusal(key: str, value: object, wanted: str) -> InputError:
    shown = short(value) if type(value) is int else repr(value)
    return InputError(f"{key} must be {wanted}, not {shown}", key)
