"""`Results`, `replay` and `check` on outputs that were damaged, edited or renamed on their way."""

import re
import shutil
import unicodedata

import pytest

from noisy_ea import InputError, Results
from noisy_ea.cli import main
from project import NOISY_EA, SMALL_STUDY, copy_of, run, warm

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:0123\nsize 999\n"
ONE_RUN = "--experiment=small", "--algorithm=comma", "--n=32", "--seed=3"
DAMAGE = {
    "may be cut off": lambda table: table[: len(table) // 2].rstrip(),
    "Git LFS pointer": lambda table: POINTER,
    "it is empty": lambda table: b"",
    "not UTF-8": lambda table: table.decode().encode("utf-16"),
    "no header of comma-separated": lambda table: table.replace(b",", b";"),
    "no column evaluations": lambda table: table.replace(b"evaluations", b"cost"),
    "line 2 has": lambda table: table.replace(b",16,0,", b",16,", 1),
    "column seed holds something other": lambda table: table.replace(b",16,0,", b",16,x,", 1),
    "a column of numbers holds": lambda table: table.replace(b",16,0,", b",about 16,0,", 1),
    "column seed has an empty cell": lambda table: table.replace(b",16,0,", b",16,,", 1),
}


def change(path, how):
    path.write_bytes(how(path.read_bytes()))


def refusal_of(*command):
    with pytest.raises(SystemExit) as end:
        main(list(map(str, command)))
    return end.value.code


@pytest.mark.parametrize("reason", DAMAGE)
def test_every_reader_refuses_a_damaged_table_with_the_same_words(used, reason):
    change(used / "out/results/runs.csv", DAMAGE[reason])
    with pytest.raises(InputError, match=rf"results/runs\.csv cannot be read: .*{reason}") as error:
        _ = Results(used / "out").runs
    assert refusal_of("replay", used / "out", *ONE_RUN) == f"error: {error.value}"
    assert refusal_of("check", used / "out") == f"error: {error.value}"


@pytest.mark.parametrize("reason", ["may be cut off", "Git LFS pointer"])
def test_a_folder_without_a_manifest_is_inspected_too(tmp_path, reason):
    folder = copy_of("format1", tmp_path) / "out"
    assert len(Results(folder).runs) > 0
    change(folder / "results/runs.csv", DAMAGE[reason])
    with pytest.raises(InputError, match=reason):
        _ = Results(folder).runs
    assert reason in refusal_of("check", folder)


@pytest.mark.parametrize(
    "name", ["results/tables/runtimes.csv", "results/study.yaml", "figures/small.png"]
)
def test_a_pointer_in_place_of_anything_behind_a_figure_is_named(used, name):
    (used / "out" / name).write_bytes(POINTER)
    results = Results(used / "out")
    with pytest.raises(InputError, match=f"{name} cannot be read: it is a Git LFS pointer"):
        results.figure("small") if name.endswith("png") else results.draw("small")


def test_an_edited_table_is_read_with_a_warning(used, capsys):
    change(used / "out/results/runs.csv", lambda table: re.sub(rb"small,plus.*\n", b"", table))
    with pytest.warns(UserWarning, match=r"runs\.csv was changed after noisy-ea wrote it"):
        assert len(Results(used / "out").runs) == 8
    assert refusal_of("replay", used / "out", *ONE_RUN) == 0
    assert "was changed after" in capsys.readouterr().err


def test_a_table_that_lacks_only_its_last_line_break_is_whole(used):
    change(used / "out/results/runs.csv", lambda table: table.removesuffix(b"\n"))
    assert len(Results(used / "out").runs) == 16


def test_a_figure_is_not_drawn_from_a_table_that_has_lost_rows(used):
    runtimes = used / "out/results/tables/runtimes.csv"
    change(runtimes, lambda table: re.sub(rb"small,plus.*\n", b"", table))
    with pytest.warns(UserWarning, match="changed"), pytest.raises(InputError, match="lacks some"):
        Results(used / "out").draw("small")


def test_a_damaged_manifest_is_named(used):
    (used / "out/results/manifest.json").write_bytes(POINTER)
    with pytest.warns(UserWarning, match=r"manifest\.json is damaged"):
        assert len(Results(used / "out").runs) == 16


def test_names_that_macos_has_decomposed_are_found(used):
    (used / "study.yaml").write_text(SMALL_STUDY.replace("small", "größe"), encoding="utf-8")
    run(used)
    shutil.rmtree(used / "out/replaced")
    renamed = [*(used / "out").rglob("größe.*")]
    assert len(renamed) == 9
    for path in renamed:
        path.rename(path.with_name(unicodedata.normalize("NFD", path.name)))
    results = Results(used / "out")
    for name in ("größe", unicodedata.normalize("NFD", "größe")):
        assert results.figure(name).is_file()
        assert results.draw(name).axes
    printed = warm(*NOISY_EA, "check", "out", cwd=used)
    assert "OK: " in printed
    assert "note:" not in printed
