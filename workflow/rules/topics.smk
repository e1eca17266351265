# The same steps serve each claim in noisy_ea/paper/ and each question in noisy_ea/questions/.


localrules:
    solve,
    tabulate,
    write_csv,
    write_table,
    draw_picture,
    collect_extensions,
    tabulate_series,


# Any name but those that have rules of their own.
TABLE = r"(?!(?:runs|runtimes|fixed_target|REPORT)\.)[^/]+"
PICTURE = rf"(?!(?<=figures/)(?:{one_of(SESSION.study.experiments)})\.\w+$)[^/]+"


def topic_inputs(plan, wildcards):
    topic = plan.topic(wildcards.topic)
    simulates = not all(entry.get("exact_only") for entry in topic.series.values())
    return [plan.solved(topic.name), *plan.csv(*topic.needs, *["runs"] * simulates)]


def bundle(plan, wildcards):
    return [plan.bundle(plan.topic_with("table", wildcards.name).name)]


def plotted(plan, wildcards):
    topic = plan.topic_with("figure", wildcards.name)
    return plan.csv(*topic.tables, *topic.needs)


def title(kind):
    return lambda wildcards: plan_of(wildcards).topic_with(kind, wildcards.name).title


rule solve:
    """The exact values of one topic, on all cores."""
    input:
        needs(plan_of),
    output:
        touch("results/jobs/{place,study|extensions}/{topic}.solved"),
    priority: EARLY
    run:
        SESSION.solve(plan_of(wildcards), wildcards.topic)


rule tabulate:
    """All tables of one topic, in one file."""
    input:
        needs(plan_of, topic_inputs),
    output:
        "results/jobs/{place,study|extensions}/{topic}.json",
    priority: EARLY
    run:
        SESSION.make(plan_of(wildcards), "tabulate", wildcards.topic)


rule write_csv:
    input:
        needs(plan_of, bundle),
    output:
        shown("results/{place}/{name}.csv", plan_of, "table", title("table"), "{name}"),
    wildcard_constraints:
        place="tables|extensions",
        name=TABLE,
    priority: EARLY
    run:
        SESSION.unpack(plan_of(wildcards), input[0], output)


rule write_table:
    input:
        needs(plan_of, bundle),
    output:
        multiext("results/{place}/{name}", ".md", ".tex"),
    wildcard_constraints:
        place="tables|extensions",
        name=TABLE,
    priority: EARLY
    run:
        SESSION.unpack(plan_of(wildcards), input[0], output)


rule draw_picture:
    input:
        needs(plan_of, plotted),
    output:
        in_forms("{place}/{name}", PICTURE_FORMS, plan_of, "picture", title("figure"), "{name}"),
    wildcard_constraints:
        place="figures|figures/extensions",
        name=PICTURE,
    priority: EARLY
    params:
        caption=lambda wildcards: plan_of(wildcards).picture(wildcards.name).caption,
    run:
        SESSION.make(plan_of(wildcards), "draw_picture", wildcards.name)


rule collect_extensions:
    input:
        needs(EXTENSIONS, run_files),
    output:
        "results/extensions/runs.csv",
    run:
        SESSION.make(EXTENSIONS, "collect_runs", output[0])


rule tabulate_series:
    input:
        needs(EXTENSIONS, "results/extensions/runs.csv"),
    output:
        "results/extensions/runtimes.csv",
    run:
        SESSION.make(EXTENSIONS, "tabulate_series", input[0], output[0])
