# Helpers shared by all rules. To see what is made from what, start with runtimes.smk.
#
# A topic is a claim of the paper or an open question, with its own settings and tables.
# The seal is a hash of the code, the study and the outputs, which a finished run records.

import gc
import re
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

# Collect garbage rarely: nearly all objects belong to the libraries or the job graph, and stay.
gc.set_threshold(100_000)
# In a checkout, the code beside this workflow wins over any installed copy. Snakemake has put the
# checkout itself on the path, where a user's random.py would hide Python's.
CHECKOUT = Path(str(workflow.current_basedir)).parents[1]
sys.path[:] = [str(CHECKOUT / "scripts"), *(p for p in sys.path if p != str(CHECKOUT))]

from noisy_ea.support.errors import InputError, plain_errors
from noisy_ea.support.libraries import check_installed

with plain_errors():
    check_installed()

from noisy_ea.engine import captions
from noisy_ea.engine.session import Session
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
    """Return the paper's claims with our theorems, and the open questions, as far as needed."""

    def listed_in(module):
        return import_module(f"noisy_ea.{module}").TOPICS

    return {
        MAIN: (
            listed_in("paper.claims") + listed_in("proofs.catalogue") if study.check_paper else ()
        ),
        EXTENSIONS: listed_in("questions.catalogue") if HAS_EXTENSIONS else (),
    }


with plain_errors():
    SESSION = Session(workflow, config, topics_of)
# config.yaml, checked and resolved to settings.
STUDY = SESSION.study
# The study's keys that also apply to the topics' experiments: seed, max_size and runs.
INHERITED = Inherited.of(STUDY)
# The file of the exact values that are known so far. Any step that solves may read and add to it.
SOLVED = SESSION.solved
# The priority of jobs that need no runs. They would otherwise be left to the end, on one core.
EARLY = 1

# in_worker(step, ...) calls a function in another process, and safely writes what it returns.
in_worker = SESSION.in_worker


def _inputs(target, pick):
    """Return an input function for the files that `pick` selects from the target's plan.

    If the seal is intact, they are marked as ancient, so that their dates trigger no job.
    """

    def inputs(_wildcards):
        with plain_errors():
            plan = SESSION.plan(target)
            return pick(plan) if plan.stale else ancient(pick(plan))

    return inputs


def current(*paths):
    """Declare inputs that are made again first if the code or the study has changed."""
    return _inputs(target_of(paths[0]), lambda _plan: list(paths) if len(paths) > 1 else paths[0])


def runs_of(target):
    """Declare as inputs the files that the rule `simulate` makes for this target."""
    return _inputs(target, SESSION.run_files)


def every(kind, of=MAIN):
    """Declare as inputs all of a target's outputs of one kind, such as Plan.figures."""
    return _inputs(of, kind)


def begun(wildcards):
    """Return the file that marks a target's cost as checked and its folder as prepared."""
    return current(f"results/jobs/{wildcards.plan}.begun")(wildcards)


def if_out_of_date(wildcards):
    """Return a new file if the seal is broken, so that `begin` and all jobs after it run again."""
    with plain_errors():
        return SESSION.if_stale(target_of(f"results/jobs/{wildcards.plan}.begun"))


def if_damaged(wildcards):
    """Return a new file if these stored runs are damaged, so that they are simulated again."""
    with plain_errors():
        return SESSION.if_damaged(runs.RUN_FILE.format(**wildcards))


def unless_the_site_says(**resources):
    """Declare those of these resources for which no profile or flag has `default-resources`."""
    has_default = SESSION.snakemake.has_default
    return {name: value for name, value in resources.items() if not has_default(name)}


def cost_checked(wildcards):
    """Return the marker of the cost check that this run waits for.

    Only a module needs it: there Snakemake skips `onstart`, so a job has to check the cost.
    """
    target, _ = SESSION.owner(runs.RUN_FILE.format(**wildcards))
    return ancient(target.begun)


def one_of(experiments):
    """Return a wildcard constraint that matches these experiments' names and nothing else."""
    return "|".join(re.escape(experiment.name) for experiment in experiments) or "(?!)"


def shown(path, caption, under):
    """Declare an output that `snakemake --report` shows, with a caption and under a heading."""

    def heading(_wildcards):
        """Return the heading. Only --report calls this, so it also writes the caption."""
        with plain_errors():
            SESSION.check_current(target_of(path))
            captions.write_caption(caption)
        return under

    name = {"name": Path(path).stem}
    return report(path, captions.caption_file(caption), category=heading, labels=name)


def in_forms(stem, forms, caption, under):
    """Declare an output for each suffix in `forms`. The report shows the first."""
    first, *others = (f"{stem}.{form}" for form in forms)
    return [shown(first, caption, under), *others]


def table(stem, layout, under):
    """Declare a table's files: CSV, and for most tables also Markdown and TeX."""
    return in_forms(stem, layout.forms, captions.table_caption(layout), under)


def tables_of(topic, folder=MAIN.tables):
    """Declare the files of all of a topic's tables."""
    named, under = topic.tables.items(), topic.heading
    return [path for name, layout in named for path in table(f"{folder}/{name}", layout, under)]


def picture_of(topic, folder=MAIN.figures):
    """Declare the files of a topic's figure."""
    name, _, caption = topic.picture
    return in_forms(f"{folder}/{name}", PICTURE_FORMS, captions.escaped(caption), topic.heading)


def figure(stem, under):
    """Declare the five files of an experiment's figure. The rule needs a parameter `caption`."""
    return in_forms(stem, FIGURE_FORMS, "{{ snakemake.params.caption }}", under)


def caption_by(describe):
    """Return the parameter `caption`, which `describe` computes from the experiment."""
    return lambda wildcards: captions.escaped(describe(STUDY.experiments[wildcards.name]))


def no_paper(_wildcards):
    """Refuse a target that is about the paper, in a study that is not."""
    with plain_errors():
        raise InputError("this target is about the paper, and needs check_paper: true")
