"""The groups of tables that check the paper, each under the name of its file."""

from pandas import DataFrame

from noisy_ea.analysis.summary import part, settings_of
from noisy_ea.paper import comparison, contrasts, drift, lemmas, theorem
from noisy_ea.paper.conventions import conventions
from noisy_ea.paper.slips import slips

Tables = dict[str, DataFrame]


def figure_tables(published: DataFrame, runtimes: DataFrame) -> Tables:
    points = comparison.compare(comparison.in_evaluations(published), runtimes)
    return {
        "comparison": points,
        "comparison_tests": comparison.overall_tests(points),
        "plus_over_comma": contrasts.contrast(points, "figure1", "plus", "comma"),
        "one_plus_one_over_plus": contrasts.contrast(points, "figure2", "one_plus_one", "plus"),
    }


def theorem_tables(theory: DataFrame, runtimes: DataFrame) -> Tables:
    tables = {"simulated": theorem.simulated_table(runtimes)} | theorem.exact_tables(
        theory, runtimes
    )
    return {f"theorem3_{name}": table for name, table in tables.items()} | {
        "one_plus_one_growth": contrasts.local_exponents(theory)
    }


def proof_tables(theory: DataFrame, published: DataFrame, seed: int) -> Tables:
    proof = theory.query("stop == 'accepted'")  # The proof's stopping rule.
    points = part(proof, "lemmas")
    means = dict(zip(settings_of(points), points["exact_mean"], strict=True))
    profiles = {setting: drift.distance_profile(setting) for setting in means}
    clauses = lemmas.by_setting(profiles)
    choices = conventions(comparison.in_evaluations(published))
    return {
        "theorem3_drift": drift.drift_table(profiles, means),
        "lemma5": lemmas.table1(settings_of(part(proof, "table1")), seed),
        "lemmas": lemmas.worst_cases(clauses),
        "lemmas_by_setting": clauses,
        "conventions": choices,
        "slips": slips(profiles, clauses, choices),
    }
