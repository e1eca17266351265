---
# `make` writes these files. A codechecker adds their own name and report.
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: "[Re] Already Moderate Population Sizes Provably Yield Strong Robustness to Noise"
  authors:
    - name: The noisy-ea developers
  reference: results/article.pdf, which replicates https://arxiv.org/abs/2404.02090
manifest:
  - file: results/article.pdf
    comment: The replication as an article
  - file: figures/bit_groups.pdf
    comment: The paper's Figure 1
  - file: figures/figure1.pdf
    comment: The paper's Figure 2
  - file: figures/figure2.pdf
    comment: The paper's Figure 3
  - file: figures/comparison.pdf
    comment: Both of those figures, with the paper's points beside ours
  - file: results/tables/lemma5.csv
    comment: The paper's Table 1, against simulated frequencies
  - file: results/tables/comparison.csv
    comment: Published, simulated and exact values at the 28 plotted points
  - file: results/tables/theorem3.csv
    comment: The paper's Theorem 7, with simulated and exact runtimes beside our formula
  - file: results/tables/theorem3_criterion.csv
    comment: The paper's Theorem 7, by one formula and four wrong models
  - file: results/claims.csv
    comment: A verdict on each claim
