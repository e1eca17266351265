import math
from fractions import Fraction

import pytest
from mpmath.libmp import to_rational

from noisy_ea import InputError
from noisy_ea.model.arithmetic import intervals
from noisy_ea.model.arithmetic.formula import Formula
from noisy_ea.model.formula_table import LARGE_N, formula_table


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("floor(14 * ln(n))", 96),
        ("ceil(14 × log(N))", 97),
        ("floor(n^(1/3))", 10),
        ("ceil(log10(n))", 3),
        ("round(2.5)", 3),
        ("2^3^2", 512),
        ("-2^2 + 5", 1),
        ("max(1, min(n, 7))", 7),
        ("chi + 4 * q", 3),
    ],
)
def test_a_formula_means_what_a_mathematician_reads(text, value):
    assert Formula.parse(text)(n=1000, chi=1, q=0.5) == value


@pytest.mark.parametrize(
    "text", ["open('x', 'w')", "n.real", "[n]", "n if n else 1", "m", "True", "ln(n, 2)", "2 n"]
)
def test_anything_but_arithmetic_is_refused_before_it_is_evaluated(text):
    with pytest.raises(InputError):
        Formula.parse(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [("3^200", 3**200), ("1e30", 10**30), ("sqrt(n)", 10**30), ("n / 4 + 1", 25 * 10**58 + 1)],
)
def test_large_whole_numbers_stay_exact(text, value):
    assert Formula.parse(text)(n=10**60) == value


@pytest.mark.parametrize(
    ("text", "n", "value"),
    [
        ("floor(log2(n))", 2**42 - 1, 41),
        ("ceil(log2(n))", 2**50 + 1, 51),
        ("floor(log10(n))", 10**15 - 1, 14),
        ("floor(ln(n) / ln(2))", 2**1000, 1000),
        ("floor(log2(n))", 2**1000 - 1, 999),
        ("floor(sqrt(n))", 10**30 - 1, 10**15 - 1),
        ("floor(n^(1/3))", 10**45, 10**15),
        ("ceil(n^(1/3))", 10**45 + 1, 10**15 + 1),
        ("floor(exp(ln(n)))", 2**60, 2**60),
        ("floor(n / 3)", 2**100, 2**100 // 3),
        ("round(n / 2)", 2**60 + 1, 2**59 + 1),
        ("floor(chi * log2(n))", 2**42 - 1, 20),
        ("floor(q * n)", 49 * 2**30, 1),
    ],
)
def test_a_rounding_is_right_next_to_a_whole_number(text, n, value):
    assert Formula.parse(text)(n=n, chi=0.5, q=1 / n) == value


@pytest.mark.parametrize(
    "n", [10**6, 2**24, 2**30, 2**64, 2**200, 2**500], ids=lambda n: f"{n:.0e}"
)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + floor(9 * n^2 * (exp(1/n) - 1 - 1/n))", 5),
        ("floor(9 * n^2 * (exp(1/n) - 1 - 1/n) + 0.3)", 4),
        ("ceil(9 * n^2 * (1/n - ln(1 + 1/n)))", 5),
        ("round(10 * n^2 * ((1 + 1/n)^(1/3) - 1 - 1/(3*n)))", -1),
        ("n * (sqrt(n^2 + 1) - n)", 1 / 2),
        ("n^2 * (exp(1/n) - 1 - 1/n)", 1 / 2),
        ("(1 - 1/n)^n", 1 / math.e),
        ("ln(n + 1) * n - ln(n) * n", 1),
        ("sqrt(2 * n)^2 - 2 * n", 0),
    ],
)
def test_terms_that_cancel_give_their_true_value(text, n, value):
    """Each is its limit, but for a term in 1/n."""
    assert Formula.parse(text)(n=n) == pytest.approx(value, rel=max(1 / n, 1e-9), abs=0)


@pytest.mark.parametrize("text", ["floor(5 - exp(-3000))", "ceil(sqrt(2)^2 + 1/n/n/n/n/n)"])
def test_a_rounding_that_no_precision_decides_is_refused(text):
    with pytest.raises(InputError, match="needs more than 1,200 digits"):
        Formula.parse(text)(n=2**1000)


def test_a_rounding_works_at_the_largest_size():
    assert Formula.parse("floor(n/sqrt(2))")(n=2**1000) == math.isqrt(2**1999)


@pytest.mark.parametrize("bits", intervals.PRECISIONS)
def test_each_interval_holds_the_value_that_a_series_in_fractions_gives(bits):
    for exponent in range(bits // 40, bits + 99, bits // 13):
        x = Fraction(1, 2**exponent)
        powers = [x**k for k in range(2 * bits // exponent + 3)]
        for term, true in (
            (("exp", x), sum(p / math.factorial(k) for k, p in enumerate(powers))),
            (("log", 1 + x), -sum((-1) ** k * p / k for k, p in enumerate(powers) if k)),
        ):
            low, high = (Fraction(*to_rational(end)) for end in intervals._interval(term, bits))
            assert low <= true <= high


def test_a_large_problem_is_worked_out_once_with_a_word(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    in_a_new_process = formula_table.__wrapped__
    first, second = (in_a_new_process("ones / 3", LARGE_N, None) for _ in range(2))
    assert first == second
    assert capsys.readouterr().err.count("That takes time, once") == 1
