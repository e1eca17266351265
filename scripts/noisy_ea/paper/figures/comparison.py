"""Test the published, simulated and exact runtimes of Figures 1 and 2 against each other."""

from collections.abc import Iterator

import numpy as np
from pandas import DataFrame, Series

from noisy_ea.analysis.statistics import ALPHA, FEWEST_RUNS, chi_squared, deviation_z
from noisy_ea.analysis.summary import settings_of
from noisy_ea.analysis.verdicts import WORDS, Verdict, power_of, weigh
from noisy_ea.model.frames import Tables
from noisy_ea.paper.figures.published import SETTING
from noisy_ea.pipeline.topic import Given, Picture, Topic
from noisy_ea.render.numbers import EVALUATIONS, SCORE, TEXT
from noisy_ea.render.pages.report import fill
from noisy_ea.render.tables.layouts import CHI_SQUARED_TEST, Column, Layout

FIGURES = {
    "figure1": "Figure 1: the (1+λ) and the (1,λ) EA at q = 1",
    "figure2": "Figure 2: the (1+λ) and the (1+1) EA at q = 0.01",
}
ALGORITHMS = {"plus": "(1+λ) EA", "comma": "(1,λ) EA", "one_plus_one": "(1+1) EA"}
TESTS = {
    "z_published_exact": "published against exact means",
    "z_simulated_exact": "simulated against exact means",
    "z_simulated_published": "simulated against published means",
    "z_sd_published_exact": "published against exact deviations",
    "z_sd_simulated_exact": "simulated against exact deviations",
}
LEVEL = ALPHA / len(TESTS)  # Bonferroni's correction.
# About 19 in 20 means lie within this many standard errors of the exact one.
BAND = 2


def comparable(runtimes: DataFrame) -> DataFrame:
    """Return the simulated settings that may be compared with the paper's, each once.

    They use the paper's model, have enough runs, and have no run that hit its budget.
    """
    plain = [setting.is_papers_model for setting in settings_of(runtimes)]
    points = runtimes[np.array(plain, bool) & (runtimes["runs"] >= FEWEST_RUNS)].dropna(
        subset="mean"
    )
    points = points.sort_values("runs", ascending=False, kind="stable")
    return points.astype({"n": int, "lambda": int}).drop_duplicates(SETTING)


def compare(published: DataFrame, runtimes: DataFrame) -> DataFrame:
    """Return a row for each published point, with our values and the z-scores between them.

    The exact values use the same stopping rule as our simulation of that point.
    """
    measured = ["runs", "mean", "sd"]
    simulated = comparable(runtimes)[[*SETTING, "stop", *measured]].rename(
        columns={name: f"simulated_{name}" for name in measured} | {"stop": "rule"}
    )
    table = published.rename(columns={name: f"published_{name}" for name in measured})
    table = table.merge(simulated, on=SETTING, how="left")
    table = table[table["stop"] == table.pop("rule").fillna("accepted")].reset_index(drop=True)
    kurtosis = table.pop("kurtosis")

    # If all agree, both samples have the exact deviation, so there is no need to estimate it.
    def z(first: str, second: str, variance: Series) -> Series:
        return (table[first] - table[second]) / table["exact_sd"] / np.sqrt(variance)

    def z_sd(source: str) -> Series:
        sd, runs = table[f"{source}_sd"], table[f"{source}_runs"]
        return deviation_z(sd, runs, table["exact_sd"], kurtosis)

    ours, theirs = 1 / table["simulated_runs"], 1 / table["published_runs"]
    return table.assign(
        z_published_exact=z("published_mean", "exact_mean", theirs),
        z_simulated_exact=z("simulated_mean", "exact_mean", ours),
        z_simulated_published=z("simulated_mean", "published_mean", ours + theirs),
        z_sd_published_exact=z_sd("published"),
        z_sd_simulated_exact=z_sd("simulated"),
        kurtosis=kurtosis,
    )


def overall_tests(comparison: DataFrame) -> DataFrame:
    """Combine the z-scores into five χ² tests for each figure, and five for both together."""
    simulated = comparison.dropna(subset="simulated_mean")
    tests = DataFrame(
        {"figure": figure, "test": name} | chi_squared(points[column])
        for figure, points in [*simulated.groupby("experiment"), ("both", simulated)]
        for column, name in TESTS.items()
    )
    return tests.assign(level=LEVEL, passed=tests["p"] >= LEVEL).query("points > 0")


def tabulate(given: Given) -> Tables:
    """Make the table of the points and the table of the tests."""
    points = compare(given.tables["published"], given.tables["runtimes"])
    return {"comparison": points, "comparison_tests": overall_tests(points)}


def verdict(figure: str, comparison: DataFrame, tests: DataFrame) -> tuple[bool | None, str]:
    """Return whether a figure is reproduced, or None if that is not tested, with the evidence.

    One failed test refutes it. To be reproduced, it must pass all five.
    """
    points, tests = comparison[comparison["experiment"] == figure], tests[tests["figure"] == figure]
    if tests.empty:
        return None, f"No setting with the paper's n, λ, χ and q has {FEWEST_RUNS} finished runs."
    ours, passed = points.dropna(subset="simulated_mean"), tests["passed"].sum()
    evidence = (
        f"We made {ours['simulated_runs'].min():.0f} runs at each of {len(ours)} points, and "
        f"{'all' if passed == len(tests) else f'{passed} of'} {len(tests)} tests pass. A test "
        f"fails if its p-value is below {LEVEL:g}, and the smallest is {tests['p'].min():.2g}."
    )
    if tests["passed"].all() and len(tests) < len(TESTS):
        return None, f"Only {len(tests)} of the {len(TESTS)} tests could be made. {evidence}"
    chance = power_of(ours["simulated_runs"], ours["exact_mean"], ours["exact_sd"], LEVEL)
    return weigh(bool(tests["passed"].all()), chance, evidence)


def verdicts(tables: Tables) -> Iterator[Verdict]:
    """Yield the verdicts on both experiments. Each says so if only some points were run."""
    points = tables["comparison"]
    for name, statement in FIGURES.items():
        means = points.loc[points["experiment"] == name, "simulated_mean"]
        if 0 < means.count() < len(means):
            statement += f", at only {means.count()} of its {len(means)} points"
        yield Verdict(name, statement, *verdict(name, points, tables["comparison_tests"]))


def _for_a_reader(points: DataFrame) -> DataFrame:
    """Name the algorithms as the paper does, and add the standard error of a published mean."""
    return points.assign(
        algorithm=points["algorithm"].map(ALGORITHMS),
        error=points["exact_sd"] / np.sqrt(points["published_runs"]),
    )


POINTS = Layout(
    "The paper's two experiments, point by point",
    "The mean evaluations at each point that the paper plots: as published, as we simulate them, "
    "and as a Markov chain gives them.",
    "q algorithm n",
    "lambda published_mean simulated_mean exact_mean error z_published_exact z_simulated_exact",
    {
        "algorithm": Column(
            "algorithm", TEXT, "with a plus, the parent competes with its offspring"
        ),
        "published_mean": Column("published", EVALUATIONS, "the mean of the authors' runs"),
        "simulated_mean": Column("ours", EVALUATIONS, "the mean of our runs"),
        "exact_mean": Column("exact", EVALUATIONS, "the expected value, from a Markov chain"),
        "error": Column(
            "standard error", EVALUATIONS, "how far chance typically moves a mean of 100 runs"
        ),
        "z_published_exact": Column(
            "published is off by", SCORE, "its distance from the exact mean, in standard errors"
        ),
        "z_simulated_exact": Column("ours is off by", SCORE, "the same for our mean"),
    },
    _for_a_reader,
    decides=tuple(FIGURES),
)


def page(tables: Tables) -> str:
    """Write the Markdown page of the points, which begins with the verdicts."""
    points = tables["comparison"]
    scores = points[["z_published_exact", "z_simulated_exact"]]
    return fill(
        "comparison.md.jinja",
        layout=POINTS._replace(keys="algorithm n"),  # The headings give q.
        parts=[points[points["experiment"] == name] for name in FIGURES],
        verdicts=[WORDS[found.holds] for found in verdicts(tables)],
        means=scores.count().tolist(),
        close=(scores.abs() <= BAND).sum().tolist(),
    )


TOPIC = Topic(
    name="comparison",
    heading="The two experiments",
    tabulate=tabulate,
    conclude=verdicts,
    tables={
        "comparison_tests": Layout(
            "The tests of the two experiments",
            "The paper's points, our simulation and the exact values, tested against each other "
            "in pairs. An experiment is reproduced if its five tests pass. Every standard error "
            "here comes from the exact standard deviation, and no p-value is adjusted. The "
            "report's check of our simulator takes the larger of the exact and the sample's "
            "deviation, so its χ² for the same points can be smaller.",
            "figure test",
            "points chi_squared p level passed",
            CHI_SQUARED_TEST
            | {
                "figure": Column("figure", TEXT, "the figure whose points are tested"),
                "test": Column("test", TEXT, "what is set against what"),
                "level": Column("level", "g", "the least p that passes; five share 0.01"),
                "passed": Column("passed", TEXT, "whether p reaches that level"),
            },
            decides=tuple(FIGURES),
        ),
        "comparison": POINTS,
    },
    pages={"comparison": page},
    picture=Picture(
        "comparison",
        "paper.figures.comparison_figure",
        "The upper row shows both experiments with the paper's means (hollow), our means (filled) "
        "and the exact means (lines). The lower row shows how far each mean is from the exact "
        "one.",
    ),
)
