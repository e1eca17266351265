"""The layout of the table of an experiment's rank tests."""

from collections.abc import Collection

from pandas import DataFrame, Series, notna

from noisy_ea.model.keys import KEYS
from noisy_ea.render.numbers import P_VALUE, RATE, TEXT, cell, distinct_cells
from noisy_ea.render.tables.layouts import COLUMNS, Column, Layout

# A pair has one size, and each other key twice.
PAIRED = [key for key in KEYS if key != "n"]
NAMES = {
    "algorithm_a": Column("A", TEXT, "the first of the two", needs_header=True),
    "algorithm_b": Column("B", TEXT, "the second", needs_header=True),
}
TESTS = {
    "a_faster": Column(
        "chance that A is faster", ".2f", "that a run of A beats one of B; a tie counts as half"
    ),
    "p_holm": Column("corrected p", P_VALUE, "the test's p-value, corrected over all rows"),
    "faster": Column("faster", TEXT, "the faster one, if the corrected p is below 0.01"),
}
CENSORED = Column("censored A, B", TEXT, "the runs of each that were stopped at the budget")
COMPARISON = Layout(
    "Which algorithm is faster?",
    "Mann–Whitney tests of the evaluations, at level 0.01 with Holm's correction.",
    "algorithm_a algorithm_b n",
    " ".join(TESTS),
    NAMES | TESTS,
)


def comparison_layout(table: DataFrame, swept: Collection[str]) -> Layout:
    """Return a layout with the keys that are swept, or that tell the rows of one pair apart."""
    is_of_series = table["algorithm_a"].equals(table["algorithm_b"])  # Their names have the keys.
    table = _in_words(table)
    pairs, columns = table.groupby(list(NAMES)), dict(NAMES)
    for key in PAIRED:
        column, ours, theirs = COLUMNS[key], f"{key}_a", f"{key}_b"
        varying = [name for name in (ours, theirs) if pairs[name].nunique(dropna=False).max() > 1]
        if key in swept and not (varying or is_of_series):
            varying = [ours, theirs]
        if varying and table[ours].equals(table[theirs]):
            columns[ours] = column
        else:
            for name in varying:
                header = f"{column.header} of {name[-1].upper()}"
                columns[name] = column._replace(header=header, needs_header=True)
    tests = dict(TESTS)
    if table[["censored_a", "censored_b"]].any(axis=None):
        tests["censored_runs"] = CENSORED
    return COMPARISON._replace(
        keys=" ".join([*columns, "n"]),
        values=" ".join(tests),
        columns=columns | tests,
        rows=_in_words,
    )


def _in_words(table: DataFrame) -> DataFrame:
    """Replace A and B by the algorithms' names, and join the two counts of censored runs."""
    a, b = table["algorithm_a"], table["algorithm_b"]
    if a.equals(b):
        a, b = _series_names(table)
    faster = table["faster"].mask(table["faster"] == "A", a).mask(table["faster"] == "B", b)
    censored = table["censored_a"].astype(str) + ", " + table["censored_b"].astype(str)
    return table.assign(algorithm_a=a, algorithm_b=b, faster=faster, censored_runs=censored)


def _series_names(table: DataFrame) -> tuple[Series, Series]:
    """Name both sides of each row by the keys in which one algorithm's series differ."""
    sides: list[list[str]] = [[] for _ in range(2 * len(table))]
    for key in PAIRED:
        ours, theirs = table[f"{key}_a"].tolist(), table[f"{key}_b"].tolist()
        if any(notna(x) and notna(y) and x != y for x, y in zip(ours, theirs, strict=True)):
            for side, text in zip(sides, _stated(key, ours + theirs), strict=True):
                side.append(text)
    names = [", ".join(filter(None, side)) for side in sides]
    return Series(names[: len(table)], table.index), Series(names[len(table) :], table.index)


def _stated(key: str, values: list) -> list[str]:
    """Format a key's values, with the key's symbol before those that need it."""
    header, number_format, *_ = COLUMNS[key]
    if number_format == RATE:
        texts = distinct_cells(values)
    else:
        texts = [cell(value, number_format) for value in values]
    if number_format or key == "reevaluate":
        return [f"{header} = {text}" if text else "" for text in texts]
    return texts
