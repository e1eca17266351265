# This replaces paper.smk in a study without `check_paper`. The paper's targets give an error.

report_step = steps.write_report
title_in_paper = descriptions.no_title


for target in (
    "collect_theory",
    "compare_with_paper",
    "check_theorem",
    "check_proof",
    "draw_comparison",
    "draw_theorem",
    "draw_bit_groups",
    "write_article",
):

    rule:
        name:
            target
        input:
            no_paper,
