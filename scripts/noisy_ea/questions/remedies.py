"""At equal noise, which change to the (1+1) EA is the cheapest cure?"""

from pandas import DataFrame

from noisy_ea.frames import Tables
from noisy_ea.questions import medians
from noisy_ea.render.layouts import COUNT, Layout
from noisy_ea.topic import Given, Picture, Topic

# The key that sets each remedy's dose, and the doses tried.
REMEDIES = {
    "offspring": ("lambda", "2..256"),
    "parents": ("mu", "2..64"),
    "resampling": ("samples", "2..128"),
    "not evaluating again": ("reevaluate", False),
}
PROBLEMS = {"onemax": "OneMax", "leadingones": "LeadingOnes"}
SERIES = {
    f"remedies {problem}": {
        "problem": problem,
        "sizes": n,
        "q": [0.1, 1],
        "selection": "plus",
        "lambda": 1,
        "runs": 30,
        "max_evaluations": 10**6,
        "algorithms": {name: {key: doses} for name, (key, doses) in REMEDIES.items()},
    }
    for problem, n in (("onemax", 256), ("leadingones", 64))
}


def tabulate(given: Given) -> Tables:
    table = medians.medians(given, *SERIES).rename(columns={"algorithm": "remedy"})
    doses = [row[REMEDIES[row["remedy"]][0]] or None for row in table.to_dict("records")]
    table["dose"] = DataFrame(doses, dtype=float)
    best = medians.fastest(table, ["problem", "q", "remedy"])
    ranked = best.sort_values(
        ["problem", "q", "median"], ascending=[False, True, True], kind="stable"
    )
    return {"remedies_best": ranked, "remedies": table}


def _ranking(rows: DataFrame) -> str:
    first, *others = rows.to_dict("records")
    if not first["median"] > 0:
        return "no remedy finishes most runs"
    close = [other["remedy"] for other in others if not medians.clearly_below(first, other)]
    failing = [other["remedy"] for other in others if not other["median"] > 0]
    text = f"{first['remedy']} is cheapest at q = {first['q']:g} (median {first['median']:,.0f}"
    text += f", not clearly ahead of {' or '.join(close)}" * bool(close)
    return text + f"; {' and '.join(failing)} fail at every dose" * bool(failing) + ")"


def finding(tables: Tables) -> str:
    best = tables["remedies_best"]
    sentences = [
        f"On {PROBLEMS[problem]} with n = {rows['n'].max()}, "
        + ", and ".join(_ranking(part) for _, part in rows.groupby("q"))
        + "."
        for problem, rows in best.groupby("problem", sort=False)
    ]
    caveat = (
        f"These are medians of {best['runs'].min()} runs at one size and at the best dose tried, "
        "and say nothing of rare slow runs."
    )
    return " ".join([*sentences, caveat])


COLUMNS = medians.COLUMNS | {"dose": ("λ, μ or samples", COUNT)}
TOPIC = Topic(
    name="remedies",
    title="Which remedy for noise is the cheapest?",
    series=SERIES,
    tabulate=tabulate,
    conclude=finding,
    tables={
        "remedies_best": Layout(
            "Evaluations for each remedy at its best dose (ours, simulated)",
            "problem q remedy",
            "dose success median median_low median_high",
            COLUMNS,
        ),
        "remedies": Layout(
            "Evaluations for each remedy and dose (ours, simulated)",
            "problem remedy q dose",
            medians.VALUES,
            COLUMNS,
        ),
    },
    picture=Picture(
        "remedies",
        "Each remedy changes one thing in the (1+1) EA. Not evaluating again has no dose, and "
        "stands at 1.",
    ),
)
