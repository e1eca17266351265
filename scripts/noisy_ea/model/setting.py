"""A setting: one algorithm on one problem instance. Simulators and solvers share nothing else."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import total_ordering
from numbers import Real
from typing import Any, assert_never

from noisy_ea.model import abilities, problems
from noisy_ea.model.abilities import unsupported
from noisy_ea.model.keys import (
    CHOICES,
    KEYS,
    MAX_N,
    NUMBERS,
    OWNERS,
    PLAIN,
    Key,
    Kind,
    Mutation,
    Noise,
    Selection,
    Stop,
)
from noisy_ea.support.errors import InputError

# The largest n for anything that needs memory linear in n, such as bit strings.
MAX_STORED_N = 2**24
# The largest n for the dense chain, which needs memory quadratic in n.
MAX_DENSE_N = 1000
# The exact chance of success keeps the law of every distance in memory.
MAX_SUCCESS_N = 2**18
MAX_K = 10**15
# A setting with `code` may leave these keys out.
ONLY_BUILT_IN_NEED = ("selection", "lambda")
SECOND_EVALUATION = (
    "Plus selection evaluates its parent again in each iteration, and that is counted even without "
    "noise. For the noise-free runtimes of the literature, set `reevaluate: false`."
)


@total_ordering
@dataclass(frozen=True)
class Setting:
    """The (μ+λ) or (μ,λ) EA on n bits, under noise of strength q.

    Standard mutation flips each bit with probability chi/n, one-bit mutation flips one bit, and
    heavy-tailed mutation draws its chi from a power law with exponent beta.

    Noise strikes an evaluation with probability p. Bit-wise noise then flips each bit with
    probability q/n, one-bit noise flips one bit with probability q, and Gaussian noise adds a
    normal variable of deviation q to the fitness.

    A value is the mean of `samples` evaluations. Without `reevaluate`, a parent keeps its first
    value. A run ends when an optimum is `accepted` as a parent, or `sampled` as an offspring.

    Each first parent is a uniform string, or has `start_distance` zeros at uniform places.

    With `code`, such as mine.py:name, the algorithm is that function of a user's file instead. Only
    then may `selection` and `lam` be None. No solver or built-in simulator gets such a setting.
    """

    selection: Selection
    n: int
    lam: int
    chi: float = 1.0
    q: float = 0.0
    stop: Stop = "accepted"
    noise: Noise = "bitwise"
    problem: str = "onemax"
    mu: int = 1
    reevaluate: bool = True
    samples: int = 1
    k: float | None = None
    mutation: Mutation = "standard"
    beta: float = 1.5
    p: float = 1.0
    start_distance: int | None = None
    code: str | None = None

    def __post_init__(self) -> None:
        self._check_choices()
        object.__setattr__(self, "reevaluate", bool(self.reevaluate))
        object.__setattr__(self, "problem", self._checked_problem())
        for key in (KEYS[name] for name in ("n", *NUMBERS)):
            if not self._does_without(key.name):
                object.__setattr__(self, key.attribute, self._checked_number(key))
        self._check_together()

    def __lt__(self, other: "Setting") -> bool:
        return self._place() < other._place() if isinstance(other, Setting) else NotImplemented

    def _place(self) -> tuple:
        """Return a key for sorting: the fields in their order, with None before any value."""
        return tuple((value is not None, value) for value in vars(self).values())

    def _does_without(self, name: str) -> bool:
        """Return whether this key is left out, as a user's function may have it."""
        may_lack = self.code is not None and name in ONLY_BUILT_IN_NEED
        return may_lack and getattr(self, KEYS[name].attribute) is None

    def _check_choices(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in choices and not self._does_without(name):
                raise _refusal(name, getattr(self, name), " or ".join(choices))
        for name in (name for name, key in KEYS.items() if key.kind is Kind.FLAG):
            if getattr(self, name) not in (True, False):
                raise _refusal(name, getattr(self, name), "true or false")

    def _checked_number(self, key: Key) -> float | None:
        """Validate a numeric key, and return its value in one standard type.

        The value enters the seed of each run, so 1 and 1.0, or 0.0 and -0.0, must become the same.
        """
        value = getattr(self, key.attribute)
        match key.name:
            case "k":
                return self._checked_k()
            case "start_distance":
                return None if value is None else _whole(key.name, value, 0, self.n)
            case "chi":
                # At chi = n every bit flips, and a run alternates between two strings for ever.
                if not (_is_number(value) and 0 < value < self.n):
                    raise _refusal("chi", value, f"above 0 and below n = {short(self.n)}")
                return float(value)
            case "q":
                where = f" for {self.noise} noise at n = {short(self.n)}"
                return _real("q", value, 0, self._most_noise(), where)
        assert key.span, f"{key.name} has no range"
        check = _whole if key.kind is Kind.WHOLE else _real
        return check(key.name, value, *key.span)

    def _most_noise(self) -> int:
        match self.noise:
            case "bitwise":
                return self.n
            case "one-bit":
                return 1
            case "gaussian":
                return MAX_N
            case _:
                assert_never(self.noise)

    def _checked_problem(self) -> str:
        try:
            return problems.read_problem(str(self.problem))
        except InputError as error:
            raise InputError(f"problem {error}", "problem") from None

    def _checked_k(self) -> float | None:
        """Validate and return k, or return None if the problem has no parameter."""
        if not problems.takes_k(self.problem):
            return None
        if self.k is None:
            raise InputError(f"k is missing, and the problem {self.problem} needs it", "k")
        if self.problem in problems.WITH_K:
            _whole("k", self.k, 1, self.n)
        if not (_is_number(self.k) and abs(self.k) <= MAX_K):
            raise _refusal("k", self.k, "a number from -1e15 to 1e15")
        return int(self.k) if self.k == int(self.k) else float(self.k)

    def _check_together(self) -> None:
        """Raise InputError if the values of two keys contradict each other."""
        keeps_no_parent = not self.code and not self.parents_compete
        if keeps_no_parent and self.lam < self.mu:
            raise _refusal("lambda", self.lam, f"at least mu = {self.mu} under comma selection")
        if keeps_no_parent and not self.reevaluate:
            raise InputError(
                "reevaluate can be false only under plus selection: comma keeps no parent",
                "reevaluate",
            )
        for key, owner in OWNERS.items():
            if self.mutation != owner and getattr(self, key) != getattr(Setting, key):
                raise InputError(f"{key} is only for {owner} mutation, not {self.mutation}", key)
        if self.problem not in problems.NAMES:
            self.ranks()  # Refuses a formula that is not finite, or whose order is in doubt.

    @property
    def parents_compete(self) -> bool:
        """Return whether selection may keep a parent."""
        match self.selection:
            case "plus":
                return True
            case "comma":
                return False
            case _:
                assert_never(self.selection)

    @property
    def stops_when_sampled(self) -> bool:
        """Return whether an optimal offspring ends the run, even if it is not selected."""
        match self.stop:
            case "sampled":
                return True
            case "accepted":
                return False
            case _:
                assert_never(self.stop)

    @property
    def evaluations_per_iteration(self) -> int:
        """Return the evaluations of the offspring, and of parents that are evaluated again."""
        parents = self.mu if self.parents_compete and self.reevaluate else 0
        return self.samples * (self.lam + parents)

    def from_uniform_start(self) -> "Setting":
        """Return the same setting without a `start_distance`."""
        return self if self.start_distance is None else replace(self, start_distance=None)

    def fitness_table(self) -> Sequence[float]:
        """Return the fitness for each number of ones, or of leading ones, from 0 to n."""
        return problems.fitness_table(self.problem, self.n, self.k)

    def levels(self) -> Sequence[float]:
        """Return the distinct values of the fitness, in ascending order."""
        return problems.levels(self.problem, self.n, self.k)

    def ranks(self) -> Sequence[int]:
        """Return, for each entry of `fitness_table`, its index in `levels`."""
        return problems.ranks(self.problem, self.n, self.k)

    @property
    def is_noise_free(self) -> bool:
        return self.q == 0 or self.p == 0

    @property
    def reevaluates_without_noise(self) -> bool:
        """Return whether the runtime counts evaluations that SECOND_EVALUATION must explain."""
        return not self.code and self.is_noise_free and self.parents_compete and self.reevaluate

    @property
    def is_plain(self) -> bool:
        """Return whether the tuned kernel can simulate the setting.

        That holds for the paper's algorithms on OneMax and LeadingOnes, under noise that flips
        bits.
        """
        return not unsupported(abilities.TUNED_KERNEL, self.all_columns())

    @property
    def is_papers_model(self) -> bool:
        """Return whether this is one of the paper's algorithms, on OneMax under bit-wise noise."""
        return not unsupported(abilities.PAPERS_MODEL, self.all_columns())

    @property
    def lacks(self) -> str | None:
        """Say what the setting would need for `has_chain` to be true, or return None if it is."""
        if self.has_chain:
            return None
        if self.code:
            return "a built-in algorithm"
        beyond = self._beyond(abilities.DENSE_CHAIN)
        if self.problem == "leadingones":
            return "a function of the number of ones, which leadingones is not"
        if self.noise == "gaussian":
            return "noise that flips bits"
        if "mu" in beyond or "samples" in beyond:
            return "mu = 1 and samples = 1"
        if self.has_stored_value_chain:
            return "reevaluate, unless there is no noise"
        if "reevaluate" in beyond:
            return "reevaluate, no noise, or onemax with standard mutation and p = 1"
        if beyond:
            return f"a solver for {beyond[0]} = {self.all_columns()[beyond[0]]}"
        return f"n up to {MAX_DENSE_N}, except on onemax with standard mutation and p = 1"

    @property
    def has_exact_mean(self) -> bool:
        """Return whether some solver supports the setting."""
        return self.has_chain or self.has_stored_value_chain

    @property
    def has_stored_value_chain(self) -> bool:
        """Return whether the parent keeps a noisy value, and exact/stored_value/ supports it."""
        is_supported = not unsupported(abilities.STORED_VALUE_CHAIN, self.all_columns())
        return is_supported and not self.is_noise_free

    @property
    def has_chain(self) -> bool:
        """Return whether a solver has a Markov chain on the parent's number of ones alone."""
        return self.has_banded_chain or self.has_dense_chain

    @property
    def has_banded_chain(self) -> bool:
        """Return whether the solvers in exact/banded/ and exact/integral/ support it."""
        return not self._beyond(abilities.BANDED_CHAIN)

    @property
    def has_dense_chain(self) -> bool:
        """Return whether the solver in exact/dense/ supports it."""
        return self.n <= MAX_DENSE_N and not self._beyond(abilities.DENSE_CHAIN)

    def _beyond(self, chain: abilities.Ability) -> list[str]:
        """Return the keys whose values this solver does not support.

        Without noise, evaluating a parent again changes no step, so `reevaluate` is then ignored.
        """
        idle = {"reevaluate": None} if self.is_noise_free else {}
        return unsupported(chain, self.all_columns() | idle)

    def all_columns(self) -> dict[str, Any]:
        """Return the fields under the names that files use. A key that has no effect is None.

        `code` is left out for a built-in algorithm, so only a study that has code gets that column.
        """
        columns = {name: getattr(self, key.attribute) for name, key in KEYS.items()}
        columns |= {key: None for key, owner in OWNERS.items() if self.mutation != owner}
        return columns | {"code": self.code} if self.code else columns

    def columns(self) -> dict[str, Any]:
        """Return `all_columns` without the values that are None or in `PLAIN`.

        The seed of each run is a hash of this, so it must not change for an existing setting.
        """
        columns = self.all_columns()
        return {key: value for key, value in columns.items() if value not in (None, PLAIN.get(key))}

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any]) -> "Setting":
        """Build a setting from a table's row. A column that is missing or None gets its default."""
        given = (key for name, key in KEYS.items() if columns.get(name) is not None)
        fields: dict[str, Any] = {KEYS[name].attribute: None for name in ONLY_BUILT_IN_NEED}
        fields |= {key.attribute: columns[key.name] for key in given}
        return cls(**fields, code=columns.get("code"))


def short(number: int) -> str:
    """Format a whole number exactly but briefly, for example as 2^50+1 or 1e30."""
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


def _whole(key: str, value: float, least: float, most: float) -> int:
    if not (_is_number(value) and least <= value <= most and value == int(value)):
        raise _refusal(key, value, f"a whole number from {least} to {short(int(most))}")
    return int(value)


def _real(key: str, value: float, least: float, most: float, where: str = "") -> float:
    if not (_is_number(value) and least <= value <= most):
        raise _refusal(key, value, f"from {least} to {short(int(most))}{where}")
    return 0.0 if value == 0 else float(value)  # This turns -0.0 into 0.0.


def _refusal(key: str, value: object, wanted: str) -> InputError:
    shown = short(value) if type(value) is int else repr(value)
    return InputError(f"{key} must be {wanted}, not {shown}", key)
