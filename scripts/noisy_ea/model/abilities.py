"""The keys and values that each simulator and each solver supports.

A method is never given a setting with a value that is not listed here.
"""

from collections.abc import Collection, Mapping
from typing import Any

from noisy_ea.model.keys import KEYS
from noisy_ea.model.problems import NAMES

# For each key, the supported values, or ANY. A key that is left out must have its default.
Ability = Mapping[str, Collection[Any] | None]

ANY = None
FORMULA = "a formula"

_EVERY_METHOD: Ability = {
    "selection": ("plus", "comma"),
    "stop": ("accepted", "sampled"),
    "n": ANY,
    "lambda": ANY,
    "chi": ANY,
    "q": ANY,
}

# theory/runtime_formula.py, and the paper itself.
PAPERS_MODEL: Ability = {**_EVERY_METHOD, "noise": ("bitwise",), "problem": ("onemax",)}

# simulation/kernel.py.
TUNED_KERNEL: Ability = {
    **_EVERY_METHOD,
    "noise": ("bitwise", "one-bit"),
    "problem": ("onemax", "leadingones"),
    "start_distance": ANY,
}

# simulation/readable/.
READABLE_SIMULATOR: Ability = {
    **_EVERY_METHOD,
    "noise": ("bitwise", "one-bit", "gaussian"),
    "problem": ("onemax", "leadingones", "jump", "cliff", "plateau", FORMULA),
    "mu": ANY,
    "reevaluate": ANY,
    "samples": ANY,
    "k": ANY,
    "mutation": ("standard", "one-bit", "heavy-tailed"),
    "beta": ANY,
    "p": ANY,
    "start_distance": ANY,
}

# exact/banded/ and exact/integral/.
BANDED_CHAIN: Ability = {
    **_EVERY_METHOD,
    "noise": ("bitwise", "one-bit"),
    "problem": ("onemax",),
    "start_distance": ANY,
}

# exact/stored_value/.
STORED_VALUE_CHAIN: Ability = {**BANDED_CHAIN, "selection": ("plus",), "reevaluate": (False,)}

# exact/dense/ and model/traps.py.
DENSE_CHAIN: Ability = {
    **_EVERY_METHOD,
    "noise": ("bitwise", "one-bit"),
    "problem": ("onemax", "jump", "cliff", "plateau", FORMULA),
    "k": ANY,
    "mutation": ("standard", "one-bit", "heavy-tailed"),
    "beta": ANY,
    "p": ANY,
    "start_distance": ANY,
}


def unsupported(ability: Ability, values: Mapping[str, Any]) -> list[str]:
    """Return the keys whose values the method does not support.

    A key that has no effect on the setting has the value None, which every method supports. None of
    these methods can stand in for a user's function.
    """
    if "code" in values:
        return ["code"]
    found = []
    for name, value in values.items():
        allowed = ability.get(name, (KEYS[name].default,))
        listed = FORMULA if name == "problem" and value not in NAMES else value
        if value is not None and allowed is not ANY and listed not in allowed:
            found.append(name)
    return found


def no_law_for(key: str, value: str) -> NotImplementedError:
    """Return the error for a value that this file lists for a solver which cannot compute it."""
    return NotImplementedError(f"model/abilities.py lists {key} = {value} for a solver without it")
