"""A quick look at the paper, in a scratch copy that notes what its jobs read, write and share."""

import re
import shutil
from pathlib import Path

from project import PAPER, Project, call

QUICK = "--config", "runs=10", "max_size=256"
NAME = '#emph[x] $2^10$ "q" 1e5 *b* _'
OWN_EXPERIMENTS = """\
  traced:
    {sizes: 8, q: 0, selection: plus, trace: true, y: ecdf, compare: true,
     algorithms: {a: {lambda: 2}, b: {lambda: 3}}}
  readable:
    {sizes: 8, q: 0.5, problem: ones/3, samples: 2, selection: plus, algorithms: {a: {lambda: 9}}}
"""
# For the workers: it notes each step's arguments, and the files that it opens and returns.
AUDIT = """
def _audited(function, arguments):
    import json

    _opened.clear()
    answer = function(*arguments)
    lists = (argument if isinstance(argument, list) else [argument] for argument in arguments)
    given = [item for items in lists for item in items if isinstance(item, str)]
    paths = (os.path.relpath(path) for path in list(_opened) if isinstance(path, str | os.PathLike))
    read = [path for path in paths if path.startswith(("results", "figures", "logs"))]
    written = list(answer) if isinstance(answer, dict) else []
    with open("audit", "a") as file:
        sent = [type(argument).__name__ for argument in arguments]
        file.write(json.dumps([function.__name__, given, read + written, sent]) + "\\n")
    return answer


def _note(event, details):
    if event in ("open", "os.listdir", "os.scandir"):
        _opened.append(details[0])


_opened = []
if __name__ == "__main__":
    sys.addaudithook(_note)


def _serve("""


def watch_sharing(project):
    shutil.copy(Path(__file__).with_name("watch.smk"), project.folder)
    with (project.folder / "Snakefile").open("a") as snakefile:
        snakefile.write('\ninclude: "watch.smk"\n')


def changed_values(printed):
    count, changed = re.search(r"watched (\d+) values; changed: (.*)", printed).groups()
    assert int(count) > 1000
    return changed


def make_quick_look(folder):
    """With real workers. Figure 2's q is changed, and its experiment renamed."""
    study = PAPER.read_text().replace("q: 0.01", "q: 0.02").replace("figure2", f"'{NAME}'")
    project = Project(folder, study + OWN_EXPERIMENTS)
    workers = "scripts/noisy_ea/engine/workers.py"
    project.edit(
        workers, "return function(*arguments), None", "return _audited(function, arguments), None"
    )
    project.edit(workers, "\ndef _serve(", AUDIT)
    watch_sharing(project)
    (folder / "printed").write_text(project.run(*QUICK, by=call), encoding="utf-8")
