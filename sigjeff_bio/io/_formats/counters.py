"""The rows in which read counters sum up the reads that they gave to no gene.

They outlive the counter's own file, in merged tables and in R's objects, so all data are checked.
"""

import re

from anndata import AnnData

from ..._messages import InputError, listing, warn

_SUMMARY = re.compile(
    # HTSeq, which wrote no underscores at first, and to which R adds an X
    r"(X?__)?(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)"
    r"|N_(unmapped|multimapping|noFeature|ambiguous)"  # STAR
    # featureCounts
    r"|Assigned|Unassigned_(Unmapped|Read_Type|Singleton|MappingQuality|Chimera|FragmentLength"
    r"|Duplicate|MultiMapping|Secondary|NonSplit|Nonjunction|NoFeatures|Overlapping_Length"
    r"|Ambiguity)",
    re.IGNORECASE,
)


def without_summaries(adata: AnnData, source: str) -> AnnData:
    found = [name for name in adata.var_names if _SUMMARY.fullmatch(str(name))]
    if not found:
        return adata
    if len(found) == adata.n_vars:
        raise InputError(f"{source} is a read counter's summary. Give its table of counts.")
    warn(f"{source}: left out {listing(found)}, which are a read counter's summaries, not genes.")
    return adata[:, ~adata.var_names.isin(found)].copy()
