"""The settings on which the simulators are tested, and their pinned runs.

Run this file to add the runs of a new setting or of a new version of the streams to
tests/data/streams.json. It never changes a run that is already pinned.
"""

import json
import re

from noisy_ea import Setting, simulate
from noisy_ea.simulation.versions import stream_version
from project import DATA

PINS = DATA / "streams.json"
PIN_COMMAND = ".venv/bin/python tests/helpers/pinned.py"
# In evaluations. It keeps an algorithm that gets stuck from hanging the test.
BUDGET = 10**7

# The settings of the tuned kernel, the settings beyond it, and some with an exact value.
SMALL = [
    Setting("plus", 2, 1, chi=1, q=1),
    Setting("comma", 2, 3, chi=0.5, q=0.3),
    Setting("comma", 2, 2, chi=1.9, q=2),
    Setting("plus", 8, 1, chi=1, q=0),
    Setting("plus", 7, 1, chi=1, q=0.05),
    Setting("comma", 8, 5, chi=1, q=0),
    Setting("plus", 6, 3, chi=2.5, q=0.7),
    Setting("comma", 6, 4, chi=0.4, q=1),
    Setting("plus", 4, 3, chi=1, q=3),
    Setting("comma", 4, 2, chi=3, q=2),
    Setting("plus", 7, 40, chi=1, q=1.5),
    Setting("plus", 6, 2, chi=1, q=1, stop="sampled"),
    Setting("comma", 6, 5, chi=1.5, q=2, stop="sampled"),
    Setting("plus", 6, 3, chi=1, q=1, noise="one-bit"),
    Setting("comma", 6, 4, chi=0.7, q=0.5, noise="one-bit", stop="sampled"),
    Setting("plus", 6, 1, chi=1, q=0.3, problem="leadingones"),
    Setting("comma", 6, 5, chi=1, q=1, problem="leadingones"),
    Setting("plus", 6, 3, chi=2, q=0.8, noise="one-bit", problem="leadingones", stop="sampled"),
]
GENERAL = [
    Setting("comma", 7, 7, q=0.7, mu=3),
    Setting("plus", 7, 2, q=1, mu=4),
    Setting("plus", 7, 1, q=0.5, reevaluate=False),
    Setting("plus", 6, 3, q=0.6, mu=2, reevaluate=False, samples=2, noise="one-bit"),
    Setting("plus", 6, 1, q=1.5, samples=3),
    Setting("comma", 6, 4, q=1, noise="gaussian", samples=2, stop="sampled"),
    Setting("plus", 6, 2, q=0.8, noise="gaussian", mu=2, problem="leadingones"),
    Setting("comma", 6, 6, chi=0.8, q=0.5, mu=2, problem="leadingones"),
    Setting("plus", 6, 3, q=0.5, problem="jump", k=2, mutation="heavy-tailed"),
    Setting("comma", 6, 4, q=1, problem="cliff", k=2, mu=2, p=0.5, stop="sampled"),
    Setting("plus", 7, 2, q=0.6, noise="one-bit", problem="plateau", k=3, mutation="one-bit"),
    Setting("plus", 7, 1, q=3, noise="gaussian", problem="max(ones, n - ones)", p=0.3, samples=2),
    Setting("plus", 6, 2, q=2, problem="leadingones", mutation="heavy-tailed", beta=0.5, p=0.2),
]
LARGER = [
    Setting("plus", 1000, 96, chi=1, q=1),
    Setting("comma", 300, 500, chi=3, q=2, stop="sampled"),
    Setting("plus", 200, 1, chi=1, q=0.01),
    Setting("plus", 100, 7, chi=0.1, q=0.2),
    Setting("comma", 128, 67, chi=1, q=1, noise="one-bit"),
]


def name(setting):
    return "-".join(map(str, setting.columns().values()))


def first_runs(setting):
    return [simulate(setting, 7, run, BUDGET).iterations for run in range(4)]


def read_pins():
    return json.loads(PINS.read_text())


def pin_new_settings():
    pins = read_pins()
    for setting in (*SMALL, *GENERAL, *LARGER):
        of_version = pins.setdefault(stream_version(setting), {})
        if name(setting) not in of_version:
            of_version[name(setting)] = first_runs(setting)
            print(f"Pinned {name(setting)}")
    text = json.dumps(pins, indent=1)
    # Each list goes on one line.
    text = re.sub(r"\[[\d\s,]+\]", lambda runs: str(json.loads(runs[0])), text)
    PINS.write_text(text + "\n")


if __name__ == "__main__":
    pin_new_settings()
