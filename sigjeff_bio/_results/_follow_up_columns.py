"""The same as ``_columns``, for the tables that are about new samples."""

from dataclasses import replace

from .._responses import Response
from ._columns import PAIRS
from ._table import Column, Table, of_each_gene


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
        *of_each_gene("gene_#", "Gene #, as the discovery names it.", dtype=str),
        *of_each_gene("symbol_#", "Gene #'s symbol, if either cohort has one.", dtype=object),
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
        *of_each_gene("diff_#", "Gene #'s {difference}, in the new cohort."),
        *of_each_gene("diff_#_found", "The same for gene # in the discovery."),
        *of_each_gene("weight_#", "Gene #'s weight in the pair's score."),
        *of_each_gene("match_#", "The name of gene # in the new data.", dtype=object),
    )
    return Table(
        tuple(replace(one, since=2) for one in columns),
        printed=f"gene_1 gene_2 symbol_1 symbol_2 verdict {effects} qval qval_gain",
        reported=f"rank verdict {effects} {fit}_found qval qval_gain",
        withheld="factor_1 factor_2",
    )
