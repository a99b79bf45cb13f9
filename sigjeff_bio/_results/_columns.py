"""Every column of the searches' tables, declared once.

The getters, and so the CSV files, take their columns and order from here. The report and the
manual's tables take their meanings. A new column goes last in its table, so that no other moves.
"""

from dataclasses import replace

from ._table import Column, Table, of_each_gene

_OF_SURVIVAL = [
    replace(one, since=4, always=False)
    for one in (
        *of_each_gene(
            "hazard_ratio_#",
            "For survival: the in-sample hazard ratio for one unit of gene #, in the Cox model of "
            "both genes and any covariates. The search chose it for being far from 1. Only the "
            "leading pairs have one.",
        ),
        *of_each_gene(
            "hazard_ratio_#_low",
            "The lower end of gene #'s 95% interval, which does not allow for the search.",
        ),
        *of_each_gene("hazard_ratio_#_high", "The upper end of gene #'s interval."),
        Column(
            "concordance",
            "The in-sample share of comparable patients in which that model gives the higher risk "
            "to the one whose event comes first. Guessing gives 0.5.",
        ),
        Column("concordance_1", "The same without gene 2."),
        Column("diverged", "The Cox model has no finite fit, and so no hazard ratios.", bool),
    )
]

PAIRS = Table(
    (
        Column(
            "rank",
            "The pair's place by its nominal p-value, and then by its statistic.",
            int,
            best="smallest",
        ),
        Column("gene_1", "The stronger gene of the two, by its own t statistic.", str),
        Column(
            "gene_2",
            "Its partner: the best gene that was still free, as none is in two pairs.",
            str,
        ),
        Column(
            "mahalanobis",
            "How far apart the two classes are on both genes together.",
            best="largest",
        ),
        *of_each_gene(
            "t_#", "The t statistic of gene # alone. It is positive if the gene {higher}."
        ),
        *of_each_gene(
            "pval_#", "The p-value of gene # alone, not adjusted for the number of genes."
        ),
        Column("correlation", "That of the two genes, once the label's effect is taken out."),
        Column("zscore", "The statistic in SDs of its permuted values. For ranking only."),
        Column(
            "pval_nominal",
            "Orders the pairs. It ignores the search, so it is no evidence of significance.",
        ),
        Column(
            "fdr_nominal", "The paper's median FDR. It ignores the search, so it is no error rate."
        ),
        Column("fdr_nominal_90", "The paper's 90th percentile FDR, which is no error rate either."),
        Column(
            "pval_adj",
            "The chance that a search on shuffled labels finds any pair this good.",
            best="smallest",
        ),
        Column(
            "qval",
            "The false discovery rate of calling this pair and all stronger ones, allowing for "
            "the search. Values above 0.25 are shown as 1.",
            best="smallest",
        ),
        Column(
            "gain",
            "The share of the statistic owed to gene 2. It is no test: the search picks the "
            "luckiest partner, so even noise gains 0.2 to 0.5.",
            best="largest",
        ),
        Column(
            "pval_gain",
            "A far more conservative test than qval_gain of the same claim.",
            best="smallest",
        ),
        Column("ants", "Significant together, although neither gene is alone.", bool),
        Column(
            "r_squared",
            "The share of the variance of a trait, or of a survival time's residuals, that the two "
            "genes explain.",
            best="largest",
            always=False,
        ),
        Column(
            "qval_gain",
            "The false discovery rate of the claim that gene 2 adds to gene 1, allowing for the "
            "search.",
            since=2,
            best="smallest",
        ),
        Column(
            "verdict",
            "Both genes count: gene 2 adds significantly to gene 1. Hidden partner: it does, "
            "although its own t test misses it. Partner unproven: the pair is significant, but "
            "gene 1 may be all there is to it.",
            str,
            since=2,
            best="smallest",
        ),
        Column(
            "auc",
            "The in-sample area under the ROC curve of the pair. It is from the samples that chose "
            "the "
            "genes, and so flatters them.",
            since=2,
            best="largest",
        ),
        Column("auc_1", "The same for gene 1 alone.", since=2, best="largest"),
        *of_each_gene(
            "diff_#", "Gene #'s {difference}, after any adjustment.", since=2, best="largest"
        ),
        *_OF_SURVIVAL,
    ),
    printed="rank gene_1 gene_2 symbol_1 symbol_2 verdict qval_gain qval mahalanobis r_squared "
    "auc auc_1 diff_1 diff_2 hazard_ratio_1 hazard_ratio_2 concordance concordance_1",
    reported="rank verdict qval_gain auc auc_1 r_squared qval diff_1 diff_2 hazard_ratio_1 "
    "hazard_ratio_2 concordance concordance_1",
)

PARTNERS = Table(
    (
        Column("rank", "The candidate's place, by what it adds.", int),
        Column("gene", "The candidate.", str),
        Column("mahalanobis", "How far apart the classes are on the chosen genes and this one."),
        Column("pval_adj", "The chance that under shuffled labels any candidate adds this much."),
        Column("qval", "The false discovery rate of calling this candidate and all better ones."),
        Column("hidden", "It adds, although its own t test misses it.", bool),
        Column("gain", "The share of the statistic that is owed to it."),
        Column("t_added", "Its partial t statistic, given the chosen genes."),
        Column("t", "Its t statistic alone."),
        Column("pval", "Its p-value alone, not adjusted for the number of genes."),
        Column("diff", "Its {difference}, after any adjustment."),
        Column("auc", "The in-sample AUC of the chosen genes and this one together."),
        replace(PAIRS["r_squared"], meaning="The share of a trait's variance that they explain."),
        Column(
            "stand_in",
            "It would serve as well as the best candidate, as far as these samples can tell.",
            bool,
            since=3,
        ),
    ),
    printed="rank gene symbol mahalanobis pval_adj qval hidden gain t_added t pval diff auc "
    "r_squared stand_in",
)

MARKERS = Table(
    (
        Column("group", "The group that is compared with the rest.", str),
        *map(PAIRS.__getitem__, ("rank", "gene_1", "gene_2")),
        Column(
            "signs",
            "Plus means higher in the group, and minus lower. The second gene's sign is that "
            "among cells with the same level of the first.",
            str,
        ),
        PAIRS["verdict"],
        Column(
            "gate",
            "The thresholds that pick out the group best. A gene that did not help is left out.",
            str,
        ),
        Column(
            "precision", "The share of the cells in the gate that are of the group.", best="largest"
        ),
        Column("recall", "The share of the group's cells that are in the gate.", best="largest"),
        Column(
            "f1",
            "The harmonic mean of those two. All three are of cells held out from fitting the "
            "thresholds, though not from choosing the genes.",
            best="largest",
        ),
        Column("best_single", "The best gate on a single gene.", str),
        Column("best_precision", "The precision of that gate."),
        Column("best_recall", "The recall of that gate."),
        Column("best_f1", "The F1 of the best gate on a single gene."),
        *map(PAIRS.__getitem__, ("qval", "pval_adj", "qval_gain")),
        Column(
            "share_1", "The share of the group's cells that express gene 1. NaN for scaled values."
        ),
        Column("share_1_rest", "The same among the other cells."),
        Column("share_2", "The share of the group's cells that express gene 2."),
        Column("share_2_rest", "The same among the other cells."),
        *of_each_gene("sign_#", "Gene #'s sign, as 1 or -1.", dtype=int),
        *of_each_gene("threshold_#", "Gene #'s threshold in the gate, or NaN if it did not help."),
        Column("either", "A cell need pass only one of the two thresholds.", bool),
        *map(PAIRS.__getitem__, ("mahalanobis", "auc", "auc_1", "diff_1", "diff_2", "t_1", "t_2")),
        *map(PAIRS.__getitem__, ("pval_1", "pval_2", "correlation", "gain")),
    ),
    printed="group signs verdict gate precision recall f1 best_f1",
    reported="group rank signs verdict precision recall f1 best_f1 gate qval",
    withheld="zscore pval_nominal fdr_nominal fdr_nominal_90 pval_gain ants",
)


OVERVIEW = Table(
    tuple(
        Column(name, meaning, dtype, since=4)
        for name, dtype, meaning in (
            ("cell_type", str, "The value of the column that the cells were split by."),
            ("n_cells", "Int64", "Its cells in the sums that were kept."),
            ("n_donors", "Int64", "The donors that were compared."),
            ("n_genes", "Int64", "The expressed genes, which were searched."),
            (
                "n_significant",
                "Int64",
                "The pairs with a qval of at most 0.05, in this type alone.",
            ),
            ("n_partners", "Int64", "The pairs with a significant partner, in this type alone."),
            ("leading_pair", object, "The first significant pair to follow up, if there is one."),
            (
                "pval_across",
                float,
                "The p-value of this type's best pair, allowing for all the types that were "
                "searched: its pval_adj times their number.",
            ),
            ("report", object, "The type's own report. Its pairs and its result lie beside it."),
            ("note", object, "What to take care of, or why the type was not searched."),
        )
    ),
    printed="cell_type n_cells n_donors n_genes n_significant n_partners leading_pair pval_across",
)
