from noisy_ea.questions import extensions
from noisy_ea.questions import figures as extension_figures

TABLES, FIGURES = "results/extensions", "figures/extensions"


localrules:
    scan_lambda,
    collect_extensions,
    tabulate_extensions,
    draw_extensions,
    write_extensions_report,


rule scan_lambda:
    """Exact runtimes over λ, for one selection, n and q."""
    input:
        trigger("extensions"),
    output:
        "results/jobs/scans/{scan}.csv",
    run:
        write_csv(extensions.scan_lambda(PLAN.scans[wildcards.scan]), output[0])


rule collect_extensions:
    input:
        run_files(PLAN.extensions),
        jobs.exact_files(PLAN.extensions.points),
        trigger("extensions"),
    output:
        runs=f"{TABLES}/runs.csv",
        exact="results/jobs/extensions.csv",
    run:
        write_csv(jobs.collect_runs(PLAN.extensions), output.runs)
        write_csv(jobs.collect_exact(PLAN.extensions.points), output.exact)


rule tabulate_extensions:
    input:
        **rules.collect_extensions.output,
        scans=expand(rules.scan_lambda.output, scan=PLAN.scans),
    output:
        table_files("Extensions", "best_lambda", "one_bit", "one_bit_steps", folder=TABLES),
        table_files("Extensions", "one_bit_test", "leading_ones", folder=TABLES),
        f"{TABLES}/lambda_map.csv",
        f"{TABLES}/runtimes.csv",
    run:
        runs, exact, scans = (
            read_csv(input.runs),
            read_csv(input.exact),
            map(read_csv, input.scans),
        )
        write_tables(extensions.extension_tables(runs, exact, scans), output)


rule draw_extensions:
    input:
        rules.tabulate_extensions.output,
    output:
        figure_files("{question}", "extension", "Extensions", FIGURES),
    wildcard_constraints:
        question="|".join(extension_figures.QUESTIONS),
    run:
        extension_figures.draw(wildcards.question, PLAN.extensions, read_tables(input), output)


rule write_extensions_report:
    input:
        rules.collect_extensions.output.runs,
        rules.tabulate_extensions.output,
        figures=expand(map(str, rules.draw_extensions.output), question=extension_figures.QUESTIONS),
    output:
        page=f"{TABLES}/REPORT.md",
        record=f"{FIGURES}/{RECORD}",
    run:
        write_record(input.figures, output.record)
        write_report("extensions", PLAN.extensions, read_tables(input), output.page)
        SEALS["extensions"].close()
