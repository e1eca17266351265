"""The keys of a setting, such as n, lambda and noise, with one record for each.

Validation, command-line flags, labels, column types and the order of columns all derive from these
records. tests/model/test_keys.py checks that `Setting` and the schema agree with them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Literal

from noisy_ea.support.frozen import frozen

MAX_N = 2**1000
MAX_LAMBDA = 2**256
MAX_COUNT = 10**6

# A `match` on one of these ends in `assert_never`, so mypy names each place that needs a new value.
# The solvers are the exception: they get only the values that `abilities.py` lists for them.
Selection = Literal["plus", "comma"]
Stop = Literal["accepted", "sampled"]
Noise = Literal["bitwise", "one-bit", "gaussian"]
Mutation = Literal["standard", "one-bit", "heavy-tailed"]


class Kind(Enum):
    """The type of a key's values."""

    CHOICE = auto()
    FLAG = auto()
    PROBLEM = auto()  # A name, or a formula.
    WHOLE = auto()
    REAL = auto()


@dataclass(frozen=True)
class Key:
    """The description of one key of a setting."""

    name: str  # Its name in study files, tables and flags.
    kind: Kind
    symbol: str  # Its symbol in a table's heading and in prose.
    meaning: str  # Its explanation below a table and in the command's help.
    since: int  # The format of output folders that added it. Its column follows older ones.
    required: bool = False  # Whether a study and `noisy-ea exact` must give it.
    default: Any = None
    # The least and the greatest value. None means that they depend on other keys.
    span: tuple[float, float] | None = None
    labels: Mapping[Any, str] = field(default_factory=dict)  # Each choice's text in a legend.
    tex: str = ""  # A number's symbol in a legend.
    axis: str = ""  # A number's label along an axis.
    owner: Mutation | None = None  # The one mutation on which it has an effect.

    def __post_init__(self) -> None:
        object.__setattr__(self, "labels", frozen(self.labels))

    @property
    def attribute(self) -> str:
        """Return the key's name as a field of `Setting`, where lambda is a reserved word."""
        return "lam" if self.name == "lambda" else self.name

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.REAL)


# In the order of the fields of `Setting`.
_RECORDS = (
    Key(
        "selection",
        Kind.CHOICE,
        "selection",
        "plus, where the parent competes with its offspring, or comma, where it does not",
        since=1,
        required=True,
        labels={"plus": "plus selection", "comma": "comma selection"},
    ),
    Key(
        "n",
        Kind.WHOLE,
        "n",
        "the number of bits",
        since=1,
        required=True,
        span=(2, MAX_N),
        tex="n",
        axis="Problem size $n$",
    ),
    Key(
        "lambda",
        Kind.WHOLE,
        "λ",
        "the offspring in each iteration",
        since=1,
        required=True,
        span=(1, MAX_LAMBDA),
        tex=r"\lambda",
        axis=r"Offspring $\lambda$",
    ),
    Key(
        "chi",
        Kind.REAL,
        "χ",
        "standard mutation flips each bit with probability χ/n",
        since=1,
        default=1,
        tex=r"\chi ",
        axis=r"Mutation strength $\chi$",
        owner="standard",
    ),
    Key(
        "q",
        Kind.REAL,
        "q",
        "the strength of the noise; bit-wise noise flips each bit with probability q/n",
        since=1,
        required=True,
        default=0,
        tex="q",
        axis="Noise strength $q$",
    ),
    Key(
        "stop",
        Kind.CHOICE,
        "stop",
        "a run ends when an optimum is accepted as a parent, or sampled as an offspring",
        since=1,
        default="accepted",
        labels={"accepted": "until accepted", "sampled": "until sampled"},
    ),
    Key(
        "noise",
        Kind.CHOICE,
        "noise",
        "how an evaluation is disturbed",
        since=1,
        default="bitwise",
        labels={
            "bitwise": "bit-wise noise",
            "one-bit": "one-bit noise",
            "gaussian": "Gaussian noise",
        },
    ),
    Key(
        "problem",
        Kind.PROBLEM,
        "problem",
        "the fitness function, by its name or as a formula in ones, n and k",
        since=1,
        default="onemax",
        labels={
            "onemax": "OneMax",
            "leadingones": "LeadingOnes",
            "jump": "Jump",
            "cliff": "Cliff",
            "plateau": "Plateau",
        },
    ),
    Key(
        "mu",
        Kind.WHOLE,
        "μ",
        "the number of parents",
        since=2,
        default=1,
        span=(1, MAX_COUNT),
        tex=r"\mu ",
        axis=r"Parents $\mu$",
    ),
    Key(
        "reevaluate",
        Kind.FLAG,
        "reevaluate",
        "whether the parents are evaluated again in each iteration",
        since=2,
        default=True,
        labels={True: "parents evaluated again", False: "parents not evaluated again"},
    ),
    Key(
        "samples",
        Kind.WHOLE,
        "samples",
        "the noisy evaluations whose mean is one value",
        since=2,
        default=1,
        span=(1, MAX_COUNT),
        tex=r"\mathrm{samples}",
        axis="Samples for each value",
    ),
    Key(
        "k",
        Kind.REAL,
        "k",
        "the problem's parameter",
        since=3,
        tex="k",
        axis="Problem parameter $k$",
    ),
    Key(
        "mutation",
        Kind.CHOICE,
        "mutation",
        "how an offspring is made",
        since=3,
        default="standard",
        labels={
            "standard": "standard mutation",
            "one-bit": "one-bit mutation",
            "heavy-tailed": "heavy-tailed mutation",
        },
    ),
    Key(
        "beta",
        Kind.REAL,
        "β",
        "the exponent of heavy-tailed mutation",
        since=3,
        default=1.5,
        span=(0, 100),
        tex=r"\beta ",
        axis=r"Power-law exponent $\beta$",
        owner="heavy-tailed",
    ),
    Key(
        "p",
        Kind.REAL,
        "p",
        "the chance that noise strikes an evaluation at all",
        since=3,
        default=1,
        span=(0, 1),
        tex="p",
        axis="Noise probability $p$",
    ),
    Key(
        "start_distance",
        Kind.WHOLE,
        "start distance",
        "the zeros of each first parent; without it, the start is uniform",
        since=4,
        tex=r"\mathrm{start\ distance}",
        axis="Zeros at the start",
    ),
)

KEYS: Mapping[str, Key] = frozen({key.name: key for key in _RECORDS})
CHOICE_KEYS = tuple(name for name, key in KEYS.items() if not key.is_number)
CHOICES = {name: tuple(key.labels) for name, key in KEYS.items() if key.kind is Kind.CHOICE}
OWNERS = {name: key.owner for name, key in KEYS.items() if key.owner}
# The values that the paper's algorithms have for the keys that came after format 1. A run's seed
# leaves these values out, so that adding a key changes no run.
PLAIN = {
    name: key.default
    for name, key in KEYS.items()
    if key.since > 1 and key.default is not None and not key.owner
}


def numbers_led_by(*first: str) -> tuple[str, ...]:
    """Return the names of all numeric keys, beginning with the given ones."""
    return (*first, *(name for name, key in KEYS.items() if key.is_number and name not in first))


# The keys that take formulas, in the order in which they are evaluated. n comes before them.
NUMBERS = numbers_led_by("n", "k", "chi", "beta", "q", "p", "mu", "samples", "lambda")[1:]


def key_of_column(column: str) -> Key | None:
    """Return the key that a table's column holds, if any. A suffix _a or _b is ignored."""
    return KEYS.get(column.removesuffix("_a").removesuffix("_b"))
