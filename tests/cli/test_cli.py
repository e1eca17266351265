import json
import math

import pytest
from snakemake.cli import parse_args

from noisy_ea.cli import main
from noisy_ea.engine.launch import snakemake_arguments


def exact(capsys, flags):
    main(["exact", *flags.split()])
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "mean", "sd"),  # From tests/data/exact.csv.
    [
        ("--n 1024 --lambda 97 --chi 1 --q 1", 8.24869853552e04, 1.05465903013e04),
        ("--n 2^6 --lambda floor(14*ln(n)) --q 1 --stop Sampled", 2660.24565784, 570.672591088),
        ("--n 256 --lambda 20 --q 1 --noise one-bit", 7.80028796020e04, 6.70002382002e04),
    ],
)
def test_exact_prints_json(capsys, flags, mean, sd):
    answer = json.loads(exact(capsys, f"--selection plus {flags} --json"))
    assert (answer["mean_evaluations"], answer["sd_evaluations"]) == pytest.approx((mean, sd))


def test_exact_prints_the_drift_at_each_distance(capsys):
    # A random walk on 4 bits repairs d/4 of a bit and breaks (4 - d)/4.
    answer = json.loads(exact(capsys, "--selection comma --n 4 --lambda 1 --q 0 --drift --json"))
    assert answer["drift"] == pytest.approx([0, -0.5, 0, 0.5, 1])


def test_exact_says_when_a_value_is_beyond_floating_point(capsys):
    flags = "--selection comma --n 4096 --lambda 1 --q 1"
    assert "beyond floating point" in exact(capsys, flags)
    answer = json.loads(exact(capsys, f"{flags} --json"))
    assert (answer["mean_evaluations"], answer["beyond_floating_point"]) == (None, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("exact --selection plus --n 64 --lambda 0 --q 1", "lambda must be a whole number"),
        ("exact --selection plus --n 64 --lambda 1 --q 0,01", "--q takes one value.*exact_only"),
        ("run absent.yaml --out out", "absent.yaml: cannot read the study file"),
        ("run --out out --only figure3", "no such experiment. It has figure1, figure2"),
        ("run --out out -C runs", "--config takes key=value"),
        ("run --out out --config=λ=2", "write lambda instead"),
        ("run --out out --config experiments={a", "not valid YAML"),
        ("run --out out --configfile absent.yaml", "absent.yaml: cannot read"),
        ("exact --selection plus --n 2^30 --lambda 300 --q 1 --drift", r"at most 2\^24"),
        ("check", "has no results/ or figures/ to check"),
    ],
)
def test_bad_input_gets_a_message_and_leaves_nothing(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=message):
        main(arguments.split())
    assert not list(tmp_path.iterdir())


def test_a_noise_free_runtime_that_counts_the_parent_again_says_so(capsys):
    flags = "--selection plus --n 100 --lambda 1 --q"
    assert "reevaluate: false" in exact(capsys, f"{flags} 0")
    assert "note" not in exact(capsys, f"{flags} 0.1") + exact(
        capsys, f"{flags} 0 --reevaluate false"
    )


@pytest.mark.parametrize(
    ("typed", "advice"), [("twomax", "or a formula"), ("onemx", "write onemax")]
)
def test_a_problem_is_suggested_only_for_a_likely_misspelling(typed, advice):
    with pytest.raises(SystemExit, match=advice):
        main(f"exact --selection plus --n 9 --lambda 1 --q 0 --problem {typed}".split())


def test_exact_takes_formulas_and_huge_sizes_and_names_its_method(capsys):
    flags = "--selection comma --n 2^1000 --chi 1+1/n --q ln(n)/n --lambda floor(14*ln(n))"
    answer = json.loads(exact(capsys, f"{flags} --json"))
    assert (answer["n"], answer["lambda"]) == (2**1000, 9704)
    assert answer["q"] == pytest.approx(1000 * math.log(2) / 2**1000)
    assert answer["method"] == "chain and integral"


def test_cores_limit_the_jobs_on_a_cluster_and_only_the_command_asks_for_one(tmp_path, monkeypatch):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "cluster")
    arguments, _ = snakemake_arguments(tmp_path, tmp_path, "2", [], slurm=True)
    assert "--jobs=2" in arguments
    ours, sites = (word for word in arguments if word.startswith("--profile="))
    assert (ours.endswith("profiles/slurm"), sites) == (True, "--profile=cluster")
    arguments, environment = snakemake_arguments(tmp_path, tmp_path, "2", [])
    assert "SNAKEMAKE_PROFILE" not in environment
    assert "cluster" not in " ".join(arguments).replace(str(tmp_path), "")


def test_exact_prints_the_formula_where_it_applies(capsys):
    flags = "--selection comma --n 2^14 --q 1 --lambda"
    answer = json.loads(exact(capsys, f"{flags} 135 --json"))
    assert answer["formula_iterations"] == pytest.approx(0.8466848 * 2**14)
    assert exact(capsys, f"{flags} 135").endswith("formula          13872.08 iterations\n")
    assert "λ is below the threshold" in exact(capsys, f"{flags} 60")
    assert "formula" not in exact(capsys, f"{flags} 135 --noise one-bit")


@pytest.mark.parametrize("flags", ["-eslurm", "-e slurm", "--executor=slurm", "--executo slurm"])
def test_a_sites_profile_comes_last_however_the_executor_is_spelled(tmp_path, monkeypatch, flags):
    (tmp_path / "config.yaml").write_text("scheduler: ilp\njobs: 7\n")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(tmp_path))
    arguments, _ = snakemake_arguments(tmp_path, tmp_path, None, flags.split())
    monkeypatch.delenv("SNAKEMAKE_PROFILE")
    _, parsed = parse_args(arguments)
    assert (parsed.scheduler, parsed.jobs, parsed.scheduler_subsample) == ("ilp", 7, None)
    assert parsed.nolock
