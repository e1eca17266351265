import codecs

import pytest

from noisy_ea import InputError, Setting
from noisy_ea.locations import PAPER_STUDY
from noisy_ea.pipeline.cost import check_cost
from noisy_ea.study.load import load_study

CLEAN = """\
seed: 7
experiments:
  demo:
    sizes: [1024]
    runs: 5
    chi: 1
    q: 0.01
    algorithms:
      mine:
        selection: plus
        lambda: floor(2 * ln(n))
"""


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "study.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_study(path, **options)

    return load


def edited(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


def test_a_study_resolves_to_settings(load):
    (point,) = load(CLEAN).points
    assert (point.experiment, point.algorithm, point.runs) == ("demo", "mine", 5)
    assert point.setting == Setting("plus", 1024, 13, chi=1, q=0.01)


@pytest.mark.parametrize(
    "typed",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n"),
        edited("0.01", "1e-2"),
        edited("0.01", "'0.01'"),
        edited("runs: 5", 'runs: "5"'),
        edited("plus", "Plus"),
        edited("1024", "2^10"),
        edited("1024", "2**10"),
        edited("1024", "01024"),
        edited("[1024]", "1024"),
        edited("1024", "1024, 2^10, 1024.0"),
        edited("2 * ln(n)", "2*log(n)"),
    ],
    ids=range(14),
)
def test_a_file_as_people_type_it_equals_the_clean_one(load, typed):
    assert load(typed) == load(CLEAN)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    chi: 1", "    q: 1", r"line 7: experiments.demo.q is a duplicate of line 6"),
        ("    chi", "\tchi", r"line 6: indented with a tab"),
        ("0.01", "0,01", r"line 7: .*write decimals with a point"),
        ("runs", "rnus", r"line 5: .*unknown key; write runs instead"),
        ("plus", "pluss", r"line 10: .*write plus instead"),
        ("demo", "../demo", r"line 3: .*not a usable name"),
        ("mine", "=SUM(A1)", r"line 9: .*not a usable name"),
        ("runs: 5", "runs: many", r"line 5: experiments.demo.runs must be a number"),
        ("runs: 5", "runs: 2.5", r"line 5: .*whole number"),
        ("runs: 5", "runs: 0", r"line 5: .*at least 1"),
        ("runs: 5", "runs:", r"line 5: .*has no value"),
        ("    q: 0.01\n", "", r"experiments.demo.q is missing"),
        ("chi: 1", "chi: 0", r"line 6: experiments.demo.chi must be above 0"),
        ("0.01", "-1", r"line 7: experiments.demo.q must be from 0 to 1024"),
        ("ln(n))", "ln(n)", r"line 11: .*lambda cannot be read"),
        ("2 * ln(n)", "ln(n) / 100", r"line 11: .*not 0 \(at n = 1024\); try max\(1, "),
        ("floor(2 * ln(n))", "2 * ln(n)", r"line 11: .*whole number.*try max\(1, floor"),
        ("2 * ln(n)", "1 / (n - 1024)", r"line 11: .*no finite value"),
        ("2 * ln(n)", "9^9^9^9", r"line 11: .*no finite value"),
        ("2 * ln(n)", "1+" * 200 + "1", r"line 11: .*longer than 200"),
        ("1024", "2^40", r"line 4: .*from 2 to 16,777,216"),
        ("runs: 5", "runs: 1e6", r"1,000,000 jobs, above the limit.*seeds_per_job"),
        ("[1024]", "[1024", r"line 4: .*not valid YAML"),
        (CLEAN, "", r"the file is empty"),
    ],
)
def test_a_mistake_is_named_with_its_place(load, old, new, message):
    with pytest.raises(InputError, match=rf"study\.yaml.*{message}"):
        load(edited(old, new))


def test_a_legacy_code_page_is_not_guessed(load):
    with pytest.raises(InputError, match="line 3: not Unicode text; save the file as UTF-8"):
        load(edited("demo", "démo").encode("cp1252"))


def test_the_quick_look_overrides_every_experiment():
    points = load_study(PAPER_STUDY, {"runs": 10, "max_size": 256}).points
    assert {(point.setting.n, point.runs) for point in points} == {(64, 10), (128, 10), (256, 10)}


def test_a_configfile_runs_only_the_experiments_that_it_names(tmp_path):
    (tmp_path / "more.yaml").write_text("experiments: {figure2: {sizes: 32}}")
    study = load_study(PAPER_STUDY, configfiles=[tmp_path / "more.yaml"])
    assert {(p.experiment, p.setting.n, p.setting.q) for p in study.points} == {
        ("figure2", 32, 0.01)
    }


def test_a_hopeless_study_is_refused_with_its_cost_and_each_way_out_works(load):
    hopeless = edited("floor(2 * ln(n))", "1").replace("1024", "4096")
    with pytest.raises(InputError, match=r"(?s)1\.4e\+20 evaluations.*exact_only.*max_evaluations"):
        check_cost(load(hopeless))
    for way_out in ({"exact_only": True}, {"max_evaluations": "1e7"}):
        check_cost(load(hopeless, config=way_out))


def test_a_problem_without_a_chain_always_has_a_budget(load):
    (point,) = load(edited("chi: 1", "problem: LeadingOnes")).points
    assert point.max_evaluations == 100 * 1024 * (1024 + 13)
