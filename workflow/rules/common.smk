import re
import sys
from pathlib import Path

# In a checkout, the code beside this workflow wins over any installed copy.
sys.path.insert(0, str(Path(workflow.basedir) / "scripts"))

from noisy_ea.errors import plain_errors
from noisy_ea.files import read_csv, read_tables, write_csv
from noisy_ea.pipeline import jobs
from noisy_ea.pipeline.launch import study_file
from noisy_ea.pipeline.plan import Plan
from noisy_ea.render.tables import write_tables
from noisy_ea.study.load import load_study

# No `configfile:` directive: its reader takes 1e-2 for text and overlooks duplicate keys.
with plain_errors():
    options = workflow.config_settings
    STUDY = load_study(study_file(), options.config, options.configfiles)
    PLAN = Plan(STUDY)

# What needs no runs goes first. It would otherwise be left to the end, on one core.
EARLY = 1


def run_files(study):
    return [batch.path for batch in jobs.batches(study)]


def trigger(seal):
    """An input that is newer than every output if this seal is broken; see session.smk."""
    return lambda _: SEALS[seal].trigger if seal in BROKEN else ancient(SEALS[seal].trigger)


def shown(path, caption, category, name):
    """An output that `snakemake --report` includes."""
    return report(path, f"../report/{caption}.rst", category=category, labels={"name": name})


def table_files(category, *names, folder="results/tables"):
    return [
        path
        for name in names
        for path in (
            shown(f"{folder}/{name}.csv", "table", category, name),
            f"{folder}/{name}.md",
            f"{folder}/{name}.tex",
        )
    ]


def figure_files(name, caption, category, folder="figures"):
    png = shown(f"{folder}/{name}.png", caption, category, name)
    return [png, f"{folder}/{name}.pdf", f"{folder}/{name}.svg"]
