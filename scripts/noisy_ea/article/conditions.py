"""Check that this run supports each statement in the article's text.

The text is fixed, and only its numbers come from the run. If the study is not the paper's, or if a
statement fails, the article is replaced by a short form that says why. The name of each condition
is the statement, worded so that the short form can print it.
"""

from pandas import DataFrame

from noisy_ea.analysis.verdicts import REFUTABLE
from noisy_ea.model.frames import Tables
from noisy_ea.model.keys import MAX_N
from noisy_ea.paper.figures import published
from noisy_ea.paper.lemmas.errata import EXPLODED
from noisy_ea.paper.theorem.formula import TOLERANCE
from noisy_ea.proofs.constants import FACTORS
from noisy_ea.study.model import Study

PLOTS = {"figure1": "normalised", "figure2": "raw"}
CONVENTIONS = ["down", "λ for comma, λ + 1 for plus", "divisor: runs", "accepted"]


def reasons_for_short_form(study: Study, tables: Tables) -> list[str]:
    """Return why the full article cannot be printed, or an empty list if it can.

    The statements are checked only for the paper's study, since another may lack their rows.
    """
    if reasons := departures(study):
        return reasons
    return [
        f"this run does not confirm that {name}"
        for name, holds in conditions(tables).items()
        if not holds
    ]


def departures(study: Study) -> list[str]:
    """Return the ways in which the study differs from the paper's. The seed does not count."""
    if set(study.experiments) != set(PLOTS):
        return ["the experiments are not the paper's two, figure1 and figure2"]
    found = []
    largest = study.config.get("max_size", MAX_N)
    if largest < MAX_N:
        found.append("max_size leaves out the large problem sizes")
    for name, rows in published.points().query("stop == 'accepted'").groupby("experiment"):
        experiment = study.experiments[name]
        settings = [point.setting for point in experiment.points]
        theirs = [setting for setting in published.settings(rows) if setting.n <= largest]
        if sorted(settings) != sorted(theirs):
            found.append(f"{name} has other settings than the paper's")
        if {point.runs for point in experiment.points} != set(rows["runs"]):
            found.append(f"the points do not all have the paper's {rows['runs'].max()} runs")
        if any(point.max_evaluations for point in experiment.points):
            found.append(f"{name} has a budget, which the paper has not")
        axes = experiment.x, experiment.y, experiment.normalise, experiment.plot
        if axes != ("n", "evaluations", None, PLOTS[name]):
            found.append(f"{name} has other axes than the paper's")
    return list(dict.fromkeys(found))


def conditions(tables: Tables) -> dict[str, bool]:
    """Map each statement of the article to whether the tables confirm it."""
    return _on_the_figures(tables) | _on_the_theorem(tables) | _on_the_lemmas(tables)


def _reproduced(tables: Tables, *claims: str) -> bool:
    verdicts = tables["claims"].set_index("claim")["verdict"]
    return all(verdicts[claim] == "reproduced" for claim in claims)


def _on_the_figures(tables: Tables) -> dict[str, bool]:
    conventions, plus = tables["conventions"], tables["plus_over_comma"]
    extra, extra_iterations = plus["exact_ratio"] - 1, plus["iterations_ratio"] - 1
    return {
        "the published numbers fit one convention each": (
            conventions["candidate"][conventions["fits"]].tolist() == CONVENTIONS
        ),
        "our simulation agrees with our exact values": _reproduced(tables, "simulation"),
        "both experiments are reproduced": _reproduced(tables, "figure1", "figure2"),
        "the tests of the experiments would notice a wrong parameter": bool(
            tables["sensitivity"][["up", "down"]].notna().all(axis=None)
        ),
        "plus and comma selection hardly differ": _reproduced(tables, "plus_comma_alike"),
        "plus selection costs little more than its extra evaluation": bool(
            (extra_iterations.abs() < extra / 5).all()
        ),
        "the (1+1) EA is slower, and super-polynomial": _reproduced(
            tables, "one_plus_one_worse", "one_plus_one_superpolynomial"
        ),
    }


def _on_the_theorem(tables: Tables) -> dict[str, bool]:
    growth = tables["theorem3_growth_n"].query("selection == 'comma'")
    grid = tables["theorem3_formula"].query("inside")
    noise, proof = tables["theorem3_growing_noise"], tables["theorem3_proof"]
    large = noise[(noise["n"] > 2**12) & ~noise["series"].str.contains("0.8")]
    small = noise.query("n == 256")["over_formula"]
    threshold, lower = tables["theorem3_threshold"], tables["theorem3_lower_bound"]
    threshold = threshold[threshold["c"].isin(FACTORS)]  # The others have only a few sizes.
    return {
        "the main theorem is supported": _reproduced(tables, "theorem3"),
        "the formula's error in the first experiment shrinks as n grows": bool(
            (growth["over_formula"].head(9) - 1).abs().is_monotonic_decreasing
        ),
        "every finite step of our proofs holds": bool(proof["holds"][~proof["control"]].all()),
        "every step that is wrong on purpose fails": not proof["holds"][proof["control"]].any(),
        "Theorem B's bound lies below the exact values": bool(
            (lower["ln_bound"] <= lower["ln_exact"]).all()
        ),
        "the sharp form is right within a factor of three": bool(
            grid["over_sharp_form"].between(1 / 3, 3).all()
        ),
        "the formula holds under strong noise at the threshold": bool(
            ((large["over_formula"] - 1).abs() <= TOLERANCE).all()
        ),
        "the formula misses ever more at a small n as the noise grows": bool(
            small.is_monotonic_increasing and small.min() > 1 + TOLERANCE
        ),
        "the runtime explodes just below the threshold, and not above it": (
            _explodes(threshold) == {c for c in threshold["c"] if c < threshold["threshold"].max()}
        ),
    }


def _explodes(threshold: DataFrame) -> set[float]:
    """Return the values of c at which the runtime with λ = ⌊c ln n⌋ explodes as n grows."""
    series = threshold.groupby("c")["normalised"]
    return {c for c, runtimes in series if runtimes.max() > EXPLODED * runtimes.min()}


def _on_the_lemmas(tables: Tables) -> dict[str, bool]:
    verdicts, beyond = tables["claims"].set_index("claim")["verdict"], tables["figure2_beyond"]
    used = [claim for claim in verdicts.index if claim.startswith("lemma") and claim != REFUTABLE]
    return {
        "the lemmas hold for λ up to exp(√n) where the proof uses them": _reproduced(tables, *used),
        "Lemma 11's probability clause is false": verdicts[REFUTABLE] == "not reproduced",
        "each error that we list is there": bool(tables["slips"]["confirmed"].all()),
        "of these errors, only Lemma 9's limits the theorem": (
            tables["slips"].query("theorem_depends")["where"].tolist() == ["Lemma 9"]
        ),
        "the second experiment's (1+λ) EA stays ahead of the (1+1) EA": bool(
            (beyond["normalised"] < beyond["one_plus_one_normalised"]).all()
        ),
        "enough offspring prevent the explosion in that experiment": bool(
            beyond["enough_normalised"].max() < 2 * beyond["enough_normalised"].min()
        ),
    }
