"""The versions of the simulators' random streams.

Stored runs are reused for as long as these stay the same. So a change that gives a seed other runs
needs a new version here. tests/data/streams.json pins some runs of each version.
"""

from noisy_ea.model.scores import floats_suffice
from noisy_ea.model.setting import Setting

# For kernel.py. Any text will do, but stored runs are named by this one.
KERNEL = "2f035f67b3553574"
# For readable/.
ALGORITHM = "algorithm-1"
# For own/. Its streams also depend on NumPy, which does not promise to keep them.
OWN = "own-1"
# A part of the version for a fitness formula that needs exact arithmetic.
EXACT_FORMULA = "exact-formula-1"


def stream_version(setting: Setting) -> str:
    """Return the version of the simulator that runs this setting."""
    if setting.code:
        return OWN
    if setting.is_plain:
        return KERNEL
    return ALGORITHM if floats_suffice(setting) else f"{ALGORITHM}, {EXACT_FORMULA}"
