# Targets for a part of the work: `snakemake --cores 16 check_theorem`.

SHORTCUTS = {
    "collect_theory": (STUDY, "published"),
    "compare_with_paper": (STUDY, "comparison", "remarks"),
    "check_theorem": (STUDY, "formula", "theorem", "constants", "remarks"),
    "check_proof": (STUDY, "lemma5", "lemmas", "published", "slips"),
    "draw_comparison": (STUDY, "comparison"),
    "draw_theorem": (STUDY, "theorem"),
    "draw_bit_groups": (STUDY, "lemmas"),
    "tabulate_extensions": (EXTENSIONS, "small_lambda", "one_bit", "leading_ones"),
}


def files_of(*topics):
    return lambda plan, _: [path for name in topics for path in plan.files_of(plan.topic(name))]


for shortcut, (shortcut_plan, *shortcut_topics) in SHORTCUTS.items():

    rule:
        name:
            shortcut
        input:
            needs(shortcut_plan, files_of(*shortcut_topics)),
