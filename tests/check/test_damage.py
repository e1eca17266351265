"""Each deleted file, deleted folder and changed cell must fail the check, or be a known exception.

docs/reproducing.md lists the exceptions. Each folder is rebuilt once, for all its kinds of damage.
"""

import csv
import json
import re
import shutil
from contextlib import contextmanager, nullcontext

import pytest

from noisy_ea import InputError
from noisy_ea.check import rebuild
from noisy_ea.engine.overrides import Overrides
from noisy_ea.support.files import file_digest
from project import NOISY_EA, copy_of, shared, warm

NEVER_COMPARED = "results/jobs", "logs", ".snakemake"
# Without a manifest, nothing tells what these should hold.
UNKNOWN_IN_FORMAT_1 = (
    "results/claims.csv",
    "results/tables/runtimes.md",
    "results/tables/runtimes.tex",
)


@pytest.fixture
def passes(monkeypatch, capsys):
    """The check, with a finished folder in place of its rebuild."""

    def check(folder, rebuilt, study=None, extensions=None):
        monkeypatch.setattr(rebuild, "_scratch_folder", lambda: nullcontext(rebuilt))
        monkeypatch.setattr(rebuild, "_run", lambda *_: None)
        try:
            passed = rebuild.check_folder(folder, study, None, [], Overrides({}), extensions)
        except InputError:
            return False
        assert capsys.readouterr().out.splitlines()[-1].startswith("OK: ") == passed
        return passed

    return check


@contextmanager
def deleted(*paths):
    hidden = [path.with_name(f".{path.name}.hidden") for path in paths]
    for path, place in zip(paths, hidden, strict=True):
        path.rename(place)
    yield
    for path, place in zip(paths, hidden, strict=True):
        place.rename(path)


@contextmanager
def with_a_changed_cell(path):
    """The first digit after the header, or a word in a table without digits."""
    text = path.read_text("utf-8")
    start = {".csv": "\n", ".md": "|--", ".tex": "\\midrule"}[path.suffix]
    head, mark, body = text.partition(start)
    changed, count = re.subn(r"\d", lambda digit: str(int(digit[0]) % 9 + 1), body, count=1)
    path.write_text(head + mark + (changed if count else f"x{body}"), "utf-8")
    yield
    path.write_text(text, "utf-8")


def damages(folder):
    """Each as its name, and a context in which the folder has it."""
    for path in sorted(folder.rglob("*")):
        name = str(path.relative_to(folder))
        if name.startswith(tuple(f"{top}/" for top in NEVER_COMPARED)):
            continue
        yield f"delete {name}", deleted(path)
        is_page = path.name in ("REPORT.md", "README.md")
        if name.startswith("results") and path.suffix in (".csv", ".md", ".tex") and not is_page:
            yield f"change {name}", with_a_changed_cell(path)


def unnoticed(passes, folder, rebuilt):
    assert passes(folder, rebuilt)
    found, tried = set(), 0
    for name, damage in damages(folder):
        tried += 1
        with damage:
            if passes(folder, rebuilt):
                found.add(name)
    assert tried > 30
    assert passes(folder, rebuilt)
    return found - {f"delete {top}" for top in NEVER_COMPARED}


def rebuilt_release(tmp_path_factory, version):
    def fill(folder):
        copy_of(f"format{version}", folder)
        warm(*NOISY_EA, "run", "study.yaml", "--out", "rebuilt", cwd=folder)

    return shared(tmp_path_factory, f"rebuilt format {version}", fill) / "rebuilt"


@pytest.mark.parametrize(
    "version", [1, *(pytest.param(v, marks=pytest.mark.slow) for v in (2, 3, 4, 6)), 5]
)
def test_all_damage_to_an_older_format_is_noticed(passes, tmp_path, tmp_path_factory, version):
    folder = copy_of(f"format{version}", tmp_path) / "out"
    exceptions = {f"change {name}" for name in UNKNOWN_IN_FORMAT_1} if version == 1 else set()
    assert unnoticed(passes, folder, rebuilt_release(tmp_path_factory, version)) == exceptions


@pytest.mark.parametrize("column", ["exact_mean", "series", "half_interval"])
def test_what_a_later_format_changed_excuses_no_edit(passes, tmp_path, tmp_path_factory, column):
    folder = copy_of("format5", tmp_path) / "out"
    table = folder / "results/tables/runtimes.csv"
    rows = list(csv.DictReader(table.read_text("utf-8").splitlines()))
    with table.open("w", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(row | {column: ""} for row in rows)
    rebuilt = rebuilt_release(tmp_path_factory, 5)
    assert not passes(folder, rebuilt)

    # Even under a forged hash, only the cells that have changed since are excused.
    manifest = json.loads((folder / "results/manifest.json").read_text())
    manifest["sha256"]["results/tables/runtimes.csv"] = file_digest(table)
    (folder / "results/manifest.json").write_text(json.dumps(manifest))
    assert passes(folder, rebuilt) == (column == "series")


@pytest.mark.parametrize("version", [0, 1, 5.5, "6", True, None])
def test_a_manifest_of_no_known_format_is_named_before_any_rebuild(used, version):
    manifest = used / "out/results/manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"format": version}))
    printed = warm(*NOISY_EA, "check", "out", cwd=used, succeeds=False).splitlines()
    assert printed[0].startswith("FAIL: results/manifest.json")
    assert len(printed) == 2


def test_the_flag_requires_extensions_that_have_left_no_trace(passes, used, small_study):
    assert passes(used / "out", small_study / "out")
    printed = warm(*NOISY_EA, "check", "out", "--extensions", cwd=used, succeeds=False)
    assert printed.startswith("FAIL: results/extensions/manifest.json")


@pytest.fixture
def both(small_study, quick_extensions, tmp_path):
    """A study, and extensions that were made with other keys. The second folder is a copy."""
    for name in ("out", "rebuilt"):
        for source in (small_study, quick_extensions):
            shutil.copytree(source / "out", tmp_path / name, dirs_exist_ok=True)
    return tmp_path / "out", tmp_path / "rebuilt"


def test_all_damage_to_a_study_with_extensions_is_noticed(passes, both):
    assert unnoticed(passes, *both) == set()


def test_a_part_stays_expected_while_any_trace_of_it_is_left(passes, both):
    folder, rebuilt = both
    for part in ("results", "results/extensions"):
        with deleted(folder / part / "manifest.json", folder / part / "runs.csv"):
            assert not passes(folder, rebuilt)
    with deleted(folder / "results/extensions", folder / "figures/extensions"):
        assert not passes(folder, rebuilt)
        assert passes(folder, rebuilt, extensions=False)


def test_naming_a_study_requires_its_outputs(passes, quick_extensions, tmp_path):
    for name in ("out", "rebuilt"):
        shutil.copytree(quick_extensions / "out", tmp_path / name)
    assert passes(tmp_path / "out", tmp_path / "rebuilt")
    assert not passes(tmp_path / "out", tmp_path / "rebuilt", quick_extensions / "study.yaml")


def test_each_part_is_rebuilt_from_its_own_study(both):
    last_line = warm(*NOISY_EA, "check", "out", cwd=both[0].parent).splitlines()[-1]
    assert re.match(r"OK: .*the study.*the extensions", last_line)
