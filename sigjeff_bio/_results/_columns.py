"""Every column of the result tables, declared once.

The getters, and so the CSV files, take their columns and order from here. The report and the
manual's tables take their meanings. A new column goes last in its table, so that no other moves.
"""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from .._responses import Response


@dataclass(frozen=True)
class Column:
    name: str
    meaning: str  # "{higher}", "{difference}" and "{effect}" are the response's words
    dtype: type | str = float
    since: int = 1  # the stored format that brought it; in older results it is NaN
    best: str | None = None  # "smallest" or "largest", if pairs can be sorted by it
    always: bool = True  # False if it is there only for the responses that have it


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    printed: str  # the columns that a summary prints, in order
    reported: str = ""  # those that the report's table shows
    withheld: str = ""  # those that are stored, but not given out

    def arranged(self, stored: pd.DataFrame) -> pd.DataFrame:
        """The declared columns, NaN where not computed. An undeclared one comes last."""
        declared = [one for one in self.columns if one.always or one.name in stored]
        names = [one.name for one in declared]
        others = stored.columns.difference([*names, *self.withheld.split()], sort=False)
        table = stored.reindex(columns=[*names, *others])
        return table.astype(
            {one.name: one.dtype for one in declared if one.dtype in (object, "Int64")}
        )

    def meanings(self, response: Response) -> dict[str, str]:
        words = {
            "higher": response.direction(1),
            "difference": response.difference,
            "effect": response.effect.words,
        }
        return {one.name: one.meaning.format(**words) for one in self.columns}

    def __getitem__(self, name: str) -> Column:
        return next(one for one in self.columns if one.name == name)


def _of_each_gene(name: str, meaning: str, **facts: Any) -> list[Column]:
    """``name`` and ``meaning`` have a "#" where the gene's number goes."""
    return [Column(name.replace("#", k), meaning.replace("#", k), **facts) for k in "12"]


_OF_SURVIVAL = [
    replace(one, since=4, always=False)
    for one in (
        *_of_each_gene(
            "hazard_ratio_#",
            "For survival: the in-sample hazard ratio for one unit of gene #, in the Cox model of "
            "both genes and any covariates. The search chose it for being far from 1. Only the "
            "leading pairs have one.",
        ),
        *_of_each_gene(
            "hazard_ratio_#_low",
            "The lower end of gene #'s 95% interval, which does not allow for the search.",
        ),
        *_of_each_gene("hazard_ratio_#_high", "The upper end of gene #'s interval."),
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
        *_of_each_gene(
            "t_#", "The t statistic of gene # alone. It is positive if the gene {higher}."
        ),
        *_of_each_gene(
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
        *_of_each_gene(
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
        *_of_each_gene("sign_#", "Gene #'s sign, as 1 or -1.", dtype=int),
        *_of_each_gene("threshold_#", "Gene #'s threshold in the gate, or NaN if it did not help."),
        Column("either", "A cell need pass only one of the two thresholds.", bool),
        *map(PAIRS.__getitem__, ("mahalanobis", "auc", "auc_1", "diff_1", "diff_2", "t_1", "t_2")),
        *map(PAIRS.__getitem__, ("pval_1", "pval_2", "correlation", "gain")),
    ),
    printed="group signs verdict gate precision recall f1 best_f1",
    reported="group rank signs verdict precision recall f1 best_f1 gate qval",
    withheld="zscore pval_nominal fdr_nominal fdr_nominal_90 pval_gain ants",
)


def forecast_table(response: Response) -> Table:
    fit = response.effect.name
    columns = (
        Column(
            "list",
            'Whether the pair is among the "top" ones, or on the "shortlist". It can be on both.',
            str,
        ),
        *map(PAIRS.__getitem__, ("gene_1", "gene_2")),
        Column(
            f"{fit}_expected",
            "The {effect} to expect in new samples, of a pair at this place in this list.",
        ),
        Column(f"{fit}_1_expected", "The same for its gene 1 alone."),
        Column(
            "n_stand_ins",
            "How many other genes would serve gene 1 as well as its best partner does.",
            int,
        ),
    )
    printed = f"list gene_1 gene_2 symbol_1 symbol_2 {fit}_expected {fit}_1_expected n_stand_ins"
    return Table(
        tuple(one if one in PAIRS.columns else replace(one, since=3) for one in columns), printed
    )


POWER = Table(
    (
        Column("list", 'The "top" pairs, or the "shortlist".', str, since=3),
        Column(
            "n_samples",
            "The size of the follow-up, with the classes in the same shares as here.",
            int,
            since=3,
        ),
        Column("pairs", "The share of the list's pairs that it is expected to confirm.", since=3),
        Column(
            "partners", "The share in which it is expected to confirm the partner too.", since=3
        ),
        Column(
            "n_for_pairs",
            "The size that confirms four in five pairs; infinite if no size is known to.",
            since=3,
        ),
        Column("n_for_partners", "The same for the partners.", since=3),
    ),
    printed="list n_samples pairs partners",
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

PERFORMANCE = Table(
    tuple(
        Column(name, meaning, int if name.startswith("n_") else float, since=4, always=False)
        for name, meaning in {
            "n_samples": "The samples that have both a label and a score.",
            "accuracy": "The share of them whose label is right.",
            "balanced_accuracy": "The mean of the next two, which guessing leaves at 0.5.",
            "sensitivity": "The share of the group that is named so.",
            "specificity": "The same for the reference.",
            "auc": "The area under the ROC curve of the score, which no cut-off changes.",
            "auc_low": "The lower end of its 95% interval.",
            "auc_high": "The upper end of that interval.",
            "log_loss": "The mean of minus the log of the truth's probability. A coin has 0.69.",
            "n_unusual": "The samples unlike the discovery's, which count in all but log_loss.",
        }.items()
    ),
    printed="n_samples accuracy balanced_accuracy auc auc_low auc_high log_loss r r_low r_high "
    "rmse concordance concordance_low concordance_high n_unusual",
)


def validation_table(response: Response) -> Table:
    """Its columns on the effect are named after the response's own measure."""
    fit = response.effect.name
    effects = f"{fit} {fit}_low {fit}_high {fit}_1"
    columns = (
        Column("rank", "The pair's rank in the discovery.", "Int64"),
        *_of_each_gene("gene_#", "Gene #, as the discovery names it.", dtype=str),
        *_of_each_gene("symbol_#", "Gene #'s symbol, if either cohort has one.", dtype=object),
        Column(
            "verdict",
            "Partner holds: the pair holds, and gene 2 still adds to gene 1. Holds, partner "
            "unproven: gene 1 may be all there is to it. Not confirmed is no proof that a pair is "
            "false.",
            object,
        ),
        Column(
            fit,
            "The pair's {effect} in the new cohort, with the discovery's weights. A plain table "
            "of pairs has none, so its weights are fitted to that cohort, which flatters it.",
        ),
        Column(f"{fit}_low", "The lower end of its 95% interval."),
        Column(f"{fit}_high", "The upper end of that interval."),
        Column(f"{fit}_1", "The {effect} of gene 1 alone, in the discovery's direction."),
        Column(f"{fit}_found", "The pair's {effect} in the discovery, which flatters it."),
        Column("pval", "The p-value of the t test of the pair's score."),
        Column(
            "qval",
            "The false discovery rate of the claim that the pair holds, over the pairs tried.",
        ),
        Column("pval_gain", "The p-value of the partial t test of gene 2, given gene 1."),
        Column("qval_gain", "The false discovery rate of the claim that gene 2 adds to gene 1."),
        Column("holds", "Whether the pair holds.", bool),
        Column("partner_adds", "Whether its partner holds too.", bool),
        Column("t", "The t statistic of the pair's score."),
        Column("t_gain", "The partial t statistic of gene 2."),
        Column(
            "skewed",
            "The score is too skewed for a t test, so its q-values rest on a larger p-value.",
            bool,
        ),
        Column("verdict_found", "The pair's verdict in the discovery.", object),
        *_of_each_gene("diff_#", "Gene #'s {difference}, in the new cohort."),
        *_of_each_gene("diff_#_found", "The same for gene # in the discovery."),
        *_of_each_gene("weight_#", "Gene #'s weight in the pair's score."),
        *_of_each_gene("match_#", "The name of gene # in the new data.", dtype=object),
    )
    return Table(
        tuple(replace(one, since=2) for one in columns),
        printed=f"gene_1 gene_2 symbol_1 symbol_2 verdict {effects} qval qval_gain",
        reported=f"rank verdict {effects} {fit}_found qval qval_gain",
        withheld="factor_1 factor_2",
    )
