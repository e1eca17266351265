# Helpers shared by all rules. To see what is made from what, start with runtimes.smk.

import gc
import re
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

# The libraries and the job graph stay to the end, so looking for garbage among them is in vain.
gc.set_threshold(100_000)
# In a checkout, the code beside this workflow wins over any installed copy. Snakemake has put the
# checkout itself on the path, where a user's random.py would hide Python's.
CHECKOUT = Path(str(workflow.current_basedir)).parents[1]
sys.path[:] = [str(CHECKOUT / "scripts"), *(p for p in sys.path if p != str(CHECKOUT))]

from noisy_ea.engine import captions
from noisy_ea.engine.session import Session
from noisy_ea.support.errors import InputError, plain_errors
from noisy_ea.pipeline import runs
from noisy_ea.pipeline import steps
from noisy_ea.pipeline import topic_steps
from noisy_ea.pipeline.plan import Plan
from noisy_ea.pipeline.series import Inherited
from noisy_ea.pipeline.targets import EXTENSIONS, MAIN, target_of
from noisy_ea.render.forms import FIGURE_FORMS, PICTURE_FORMS
from noisy_ea.render.pages import descriptions
from noisy_ea.render.tables import layouts
from noisy_ea.render.tables.comparison import COMPARISON

HAS_EXTENSIONS = find_spec("noisy_ea.questions") is not None


def topics_of(study):
    """The claims and the questions. A user's own study needs neither."""
    return {
        MAIN: import_module("noisy_ea.paper.claims").TOPICS if study.check_paper else (),
        EXTENSIONS: import_module("noisy_ea.questions.catalogue").TOPICS if HAS_EXTENSIONS else (),
    }


with plain_errors():
    SESSION = Session(workflow, config, topics_of)
# config.yaml, checked and resolved to settings.
STUDY = SESSION.study
# Its keys that also hold for the built-in series: seed, max_size and runs.
INHERITED = Inherited.of(STUDY)
# The file of the exact values that are known so far. Any step that solves may read and add to it.
SOLVED = SESSION.solved
# The priority of what needs no runs. It would otherwise be left to the end, on one core.
EARLY = 1

# in_worker(step, ...) calls a function in another process, and safely writes what it returns.
in_worker = SESSION.in_worker


def _inputs(target, pick):
    """Files of the target's plan. They are made again, unless the seal vouches for them."""

    def inputs(_wildcards):
        with plain_errors():
            plan = SESSION.plan(target)
            return pick(plan) if plan.stale else ancient(pick(plan))

    return inputs


def current(*paths):
    """Inputs that are up to date."""
    return _inputs(target_of(paths[0]), lambda _plan: list(paths) if paths[1:] else paths[0])


def runs_of(target):
    """The files that `simulate` makes for it."""
    return _inputs(target, SESSION.run_files)


def every(kind, of=MAIN):
    """Of all that the rules declare, the outputs of one kind, such as Plan.figures."""
    return _inputs(of, kind)


def begun(wildcards):
    """The file that marks a target's study as priced."""
    return current(f"results/jobs/{wildcards.plan}.begun")(wildcards)


def cost_checked(wildcards):
    """The same for one run. A module has no `onstart`, so there a job does the pricing."""
    target, _ = SESSION.owner(runs.RUN_FILE.format(**wildcards))
    return ancient(target.begun)


def one_of(experiments):
    """A wildcard's constraint to their names. Without any, it matches nothing."""
    return "|".join(re.escape(experiment.name) for experiment in experiments) or "(?!)"


def shown(path, caption, under):
    """An output for `snakemake --report`, with its caption in reStructuredText and its heading."""

    def heading(_wildcards):
        """Only a report asks for it, so this is the moment to check and to write the caption."""
        with plain_errors():
            SESSION.check_current(target_of(path))
            captions.write_caption(caption)
        return under

    name = {"name": Path(path).stem}
    return report(path, captions.caption_file(caption), category=heading, labels=name)


def in_forms(stem, forms, caption, under):
    first, *others = (f"{stem}.{form}" for form in forms)
    return [shown(first, caption, under), *others]


def table(stem, layout, under):
    """A table's files: CSV, and for most also Markdown and TeX."""
    return in_forms(stem, layout.forms, captions.table_caption(layout), under)


def tables_of(topic, under, folder=MAIN.tables):
    named = topic.tables.items()
    return [path for name, layout in named for path in table(f"{folder}/{name}", layout, under)]


def picture_of(topic, under, folder=MAIN.figures):
    name, _, caption = topic.picture
    return in_forms(f"{folder}/{name}", PICTURE_FORMS, captions.escaped(caption), under)


def figure(stem, under):
    """An experiment's figure in five forms. Its rule has the caption as a parameter."""
    return in_forms(stem, FIGURE_FORMS, "{{ snakemake.params.caption }}", under)


def caption_by(describe):
    """That parameter, from a function of the experiment."""
    return lambda wildcards: captions.escaped(describe(STUDY.experiments[wildcards.name]))


def no_paper(_wildcards):
    with plain_errors():
        raise InputError("this target is about the paper, and needs check_paper: true")
