import json

import pytest

from noisy_ea.cli import main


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
        ("exact --selection plus --n 64 --lambda 1 --q 0,01", "--q has a comma"),
        ("run absent.yaml --out out", "absent.yaml: cannot read the study file"),
        ("run --out out --config q=2", "q=2 is no key at the top of a study"),
        ("check", "has no results/ or figures/ to check"),
    ],
)
def test_bad_input_gets_a_message_and_leaves_nothing(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=message):
        main(arguments.split())
    assert not list(tmp_path.iterdir())
