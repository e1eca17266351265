"""The workflow's two targets, and the folders of each.

MAIN is the user's study, which by default is the paper. EXTENSIONS is our own studies of open
questions.
"""

from typing import NamedTuple

JOBS = "results/jobs"


class Target(NamedTuple):
    """A target's name, and its folders for results, tables and figures."""

    name: str
    results: str
    tables: str
    figures: str

    @property
    def begun(self) -> str:
        """Return the file that marks the target's cost as checked and its folder as prepared."""
        return f"{JOBS}/{self.name}.begun"

    def solved(self, topic: str) -> str:
        """Return the file that marks the settings of a claim or question as solved."""
        return f"{JOBS}/{self.name}/{topic}.solved"


MAIN = Target("study", "results", "results/tables", "figures")
EXTENSIONS = Target("extensions", "results/extensions", "results/extensions", "figures/extensions")


def target_of(path: str) -> Target:
    """Return the target to which an output belongs."""
    folders = f"{EXTENSIONS.results}/", f"{EXTENSIONS.figures}/", f"{JOBS}/{EXTENSIONS.name}"
    return EXTENSIONS if path.startswith(folders) else MAIN
