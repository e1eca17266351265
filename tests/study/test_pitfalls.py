"""Warnings about what is valid in a study file, but is probably not meant."""

import pytest

from noisy_ea.study.load import load_study

STUDY = """\
experiments:
  {name}:
    sizes: 8 # A comment after a number is never a part of it.
    q: 0
    {line}
    algorithms: {{a: {{selection: plus, lambda: 2}}}}
"""


def warnings_for(folder, name="e", line="runs: 1"):
    (folder / "s.yaml").write_text(STUDY.format(name=name, line=line), encoding="utf-8")
    warnings = []
    load_study(folder / "s.yaml", warn=warnings.append)
    return warnings


@pytest.mark.parametrize(
    ("line", "comment"),
    [
        ("ylabel: # of evaluations", "# of evaluations"),
        ("title: Run #2", "#2"),
        ("xlabel: größe, # of bits", "# of bits"),
    ],
)
def test_a_text_that_a_comment_cuts_short_is_named_with_its_line(tmp_path, line, comment):
    (warning,) = warnings_for(tmp_path, line=line)
    assert f"s.yaml, line 5: YAML takes {comment!r} for a comment" in warning
    assert "quotes" in warning


@pytest.mark.parametrize(
    "line", ['title: "Run #2" # why', "title: C#", "title: Runs  # why", "title:", "title: ''"]
)
def test_a_quoted_text_and_a_clear_comment_get_no_warning(tmp_path, line):
    assert warnings_for(tmp_path, line=line) == []


@pytest.mark.parametrize(
    ("name", "part"),
    [("'noise: weak?'", "characters : ?"), ("etc.", "full stop"), ("Aux", "name of a device")],
)
def test_a_name_that_windows_cannot_give_a_file_is_named(tmp_path, name, part):
    (warning,) = warnings_for(tmp_path, name=name)
    assert "line 2" in warning
    assert part in warning


def test_other_unusual_names_get_no_warning(tmp_path):
    assert warnings_for(tmp_path, name="größe (q = 0.5) & console") == []
