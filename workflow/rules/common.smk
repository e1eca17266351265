import gc
import re
import sys
from pathlib import Path

# The libraries and the job graph stay to the end, so looking for garbage among them is in vain.
gc.set_threshold(100_000)
# In a checkout, the code beside this workflow wins over any installed copy. Snakemake has put the
# checkout itself on the path, where a user's random.py would hide Python's.
CHECKOUT = Path(str(workflow.current_basedir)).parents[1]
sys.path[:] = [str(CHECKOUT / "scripts"), *(p for p in sys.path if p != str(CHECKOUT))]

from noisy_ea.errors import plain_errors
from noisy_ea.pipeline.configuration import configured_study
from noisy_ea.pipeline.plan import FIGURE_FORMS, PICTURE_FORMS, TABLE_FORMS
from noisy_ea.pipeline.runs import RUN_FILE
from noisy_ea.pipeline.session import Session

with plain_errors():
    SESSION = Session(configured_study(workflow, config), workflow)
STUDY, EXTENSIONS = SESSION.plans["study"], SESSION.plans["extensions"]

# What needs no runs goes first. It would otherwise be left to the end, on one core.
EARLY = 1


def plan_of(wildcards):
    return EXTENSIONS if "extensions" in Path(wildcards.place).parts else STUDY


def needs(plan, *files):
    """Inputs, then the plan's beginning. The seal decides whether a job runs, and no date does.

    Files may be functions of plan and wildcards, so that only what is asked for gets planned.
    """

    def inputs(wildcards):
        with plain_errors():
            own = plan(wildcards) if callable(plan) else plan
            stale = SESSION.is_stale(own)
            lists = [file(own, wildcards) if callable(file) else [file] for file in files]
            paths = [str(path) for paths in [*lists, [own.begun]] for path in paths]
            return paths if stale else ancient(paths)

    return inputs


def run_files(plan, _wildcards):
    """A run with nothing to do is spared the thousands of jobs that the seal vouches for."""
    return [] if SESSION.executes and not SESSION.is_stale(plan) else plan.run_files


def shown(path, plan, caption, category, name):
    """An output that `snakemake --report` includes, if it is of the present configuration."""

    def checked(wildcards):
        with plain_errors():
            SESSION.check_current(plan(wildcards) if callable(plan) else plan)
        return category(wildcards) if callable(category) else category

    return report(path, f"../report/{caption}.rst", category=checked, labels={"name": name})


def in_forms(stem, forms, *how_shown):
    return [shown(f"{stem}.{forms[0]}", *how_shown), *(f"{stem}.{form}" for form in forms[1:])]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"
