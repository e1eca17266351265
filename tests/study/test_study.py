import codecs
import math

import pytest

from noisy_ea import InputError, Setting
from noisy_ea.study.load import load_study, study_from
from noisy_ea.study.resolved import as_text
from project import PAPER
from stages import estimate_cost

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
SINGLE = {"sizes": 8, "q": 1, "algorithms": {"a": {"selection": "plus", "lambda": 2}}}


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
        ("1024", "2^1001", r"line 4: .*from 2 to 2\^1000"),
        ("1024", "64, 2,048", r"line 4: .*2,048.*thousands separator"),
        ("1024", "64, 16,384", r"line 4: .*thousands separator"),
        ("1024", "500, 1,500", r"line 4: .*thousands separator"),
        ("1024", "10,000", r"line 4: .*thousands separator"),
        ("0.01", "[0,5, 1]", r"line 7: .*decimals with a point"),
        ("0.01", "[0,01]", r"line 7: .*decimals with a point"),
        ("0.01", "[min(1, n)]", r"line 7: .*put that formula in quotes"),
        ("0.01", "[]", r"line 7: .*is empty"),
        ("0.01", "[[1]]", r"line 7: .*list of single values"),
        ("0.01", "mu / n", r"line 7: .*cannot use 'mu'"),
        ("1024", "64..100", r"line 4: .*a range doubles"),
        ("1024", "2^8..2^6", r"line 4: .*a range doubles"),
        ("chi: 1", "x: runs", r"line 6: .*x cannot be 'runs'"),
        ("plus", "comma\n        mu: 20", r"line 12: .*lambda must be at least mu = 20"),
        ("plus", "comma\n        reevaluate: no", r"line 11: .*only under plus selection"),
        ("chi: 1", "samples: 2\n    exact_only: true", r"mine has no exact values"),
        ("        selection: plus\n", "", r"mine.selection is missing"),
        ("runs: 5", "runs: 1e8", r"100,000,000 runs, above the limit"),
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
    points = load_study(PAPER, {"runs": 10, "max_size": 256}).points
    assert {(point.setting.n, point.runs) for point in points} == {(64, 10), (128, 10), (256, 10)}


def test_a_configfile_runs_only_the_experiments_that_it_names(tmp_path):
    (tmp_path / "more.yaml").write_text("experiments: {figure2: {sizes: 32}}")
    study = load_study(PAPER, configfiles=[tmp_path / "more.yaml"])
    assert {(p.experiment, p.setting.n, p.setting.q) for p in study.points} == {
        ("figure2", 32, 0.01)
    }


def test_a_hopeless_study_is_refused_with_its_cost_and_each_way_out_works(load):
    hopeless = edited("floor(2 * ln(n))", "1").replace("1024", "4096")
    with pytest.raises(InputError, match=r"(?s)1\.4e\+20 evaluations.*exact_only.*max_evaluations"):
        estimate_cost(load(hopeless))
    for way_out in ({"exact_only": True}, {"max_evaluations": "1e7"}):
        estimate_cost(load(hopeless, config=way_out))


def test_a_problem_without_a_chain_always_has_a_budget(load):
    (point,) = load(edited("chi: 1", "problem: LeadingOnes")).points
    assert point.max_evaluations == 100 * 1024 * (1024 + 13)


def settings(study):
    return [point.setting for point in study.points]


def test_a_sweep_has_exactly_the_settings_that_are_written_out_singly(load):
    swept = load(
        """experiments: {e: {sizes: 2^4..2^5, q: [0, ln(n)/n], chi: 2, algorithms: {
        a: {selection: comma, lambda: [40, 8 * mu], mu: 5},
        b: {selection: plus, lambda: n, chi: 1/2, sizes: 100, q: 1, noise: one-bit}}}}"""
    )
    singly = [
        Setting("comma", n, 40, 2, q, mu=5) for n in (16, 32) for q in (0, math.log(n) / n)
    ] + [Setting("plus", 100, 100, 0.5, 1, noise="one-bit")]
    assert sorted(settings(swept)) == sorted(singly)
    assert len(swept.experiments["e"].curves) == 5


@pytest.mark.parametrize(
    ("old", "new", "x"),
    [
        ("0.01", "[0.01, 0.1]", "q"),
        ("1024]\n    runs: 5\n    chi: 1", "64, 128]\n    chi: [1, 2, 3]", "n"),
        ("chi: 1\n    q: 0.01", "chi: [1, 2, 3]\n    q: [0, 1]", "chi"),
        ("chi: 1", "chi: [1, 2]\n    x: λ", "lambda"),
        ("chi: 1", "x: n", "n"),
    ],
)
def test_the_axis_is_n_or_else_the_longest_list(load, old, new, x):
    assert load(edited(old, new)).experiments["demo"].x == x


def test_a_sweep_past_the_limit_is_refused_before_it_is_expanded(load):
    many = f"[{', '.join(map(str, range(1, 1001)))}]"
    with pytest.raises(InputError, match="1,000,000,000 settings, above the limit"):
        load(edited("chi: 1\n    q: 0.01", f"chi: {many}\n    q: {many}\n    samples: {many}"))


def test_sizes_without_spaces_stay_separate(load):
    assert [s.n for s in settings(load(edited("1024", "64,128,256, 512")))] == [64, 128, 256, 512]


def test_a_seed_keeps_the_value_that_it_had_as_a_float(load):
    assert load(edited("seed: 7", "seed: 10^30")).seed == int(1e30)


@pytest.mark.parametrize(
    "content",
    [
        PAPER.read_text(),
        edited("1024", "3^600, 2^1000").replace("runs: 5", "exact_only: true"),
        edited("mine:", "'007':\n        label: 'no: 1e3 #x'").replace(
            "0.01", "[1e-7, 1/n, 0.12345]"
        ),
        edited("runs: 5", "runs: 1e6").replace("seed: 7", "seeds_per_job: 5000\nmax_size: 2000"),
        edited("2 * ln(n)", "+".join(["n^0"] * 47)),
    ],
    ids=range(5),
)
def test_the_resolved_study_reads_back_as_the_same_study(load, content):
    study = load(content)
    again = load(as_text(study))
    assert (again.experiments, as_text(again)) == (study.experiments, as_text(study))


def test_no_name_decides_a_plot():
    (figure1,) = study_from({"experiments": {"figure1": SINGLE}}, "test").experiments.values()
    assert figure1.plot == "auto"


MERGING = """\
experiments:
  e0: &e0
    sizes: 8
    q: 0
    algorithms:
      a: &a {selection: plus, lambda: 2, label: first}
      b: &b {selection: comma, lambda: 3, samples: 4}
      c: {<<: [*a, *b], chi: 2, label: ~}
"""


def test_mappings_merge_as_yaml_says(load):
    chain = "".join(f"  e{i}: &e{i} {{<<: *e{i - 1}, runs: {i}}}\n" for i in range(1, 50))
    curve = load(MERGING + chain).experiments["e49"].curves[2]
    (point,) = curve.points
    assert (point.setting, point.runs) == (Setting("plus", 8, 2, chi=2, samples=4), 49)
    assert curve.label is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "a0: &a0 [1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(99)),
            "aliases stand for more",
        ),
        ("experiments: &e {<<: *e}", "holds the alias itself"),
        ("experiments: {<<: 3}", "<< takes a mapping"),
        (edited("mine:", 'mine:\n        label: "\\ud83d"'), "line 10: .*half of a character"),
    ],
    ids=range(4),
)
def test_yaml_that_stands_for_nothing_usable_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_null_leaves_a_key_out_unless_it_is_quoted(load):
    assert load(edited("runs: 5", "runs: 5\n    max_evaluations: null")) == load(CLEAN)
    (curve,) = load(edited("mine:", "mine:\n        label: 'null'")).experiments["demo"].curves
    assert curve.label == "null"


@pytest.mark.parametrize(
    ("keys", "batch"),
    [
        ({}, 1),
        ({"runs": 178}, 1),
        ({"runs": 179}, 2),
        ({"runs": 1000}, 6),
        ({"runs": 1000, "seeds_per_job": 1}, 1),
    ],
)
def test_by_default_a_large_study_has_at_most_5000_jobs(keys, batch):
    assert load_study(PAPER, keys).seeds_per_job == batch


def test_too_many_jobs_are_refused_if_the_study_asks_for_them():
    with pytest.raises(InputError, match=r"280,000 jobs, above the limit.*seeds_per_job"):
        load_study(PAPER, {"runs": 10**4, "seeds_per_job": 1})
