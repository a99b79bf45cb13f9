"""The preparation that a result records, in sentences for a paper."""

from typing import Any

from .._messages import counted


def preparation_methods(params: dict[str, Any]) -> list[str]:
    def of(step: str) -> dict[str, Any]:
        return {k.removeprefix(f"{step}_"): v for k, v in params.items() if k.startswith(step)}

    sentences = []
    if summed := of("pseudobulk"):
        by = f" and {summed['by']}" if "by" in summed else ""
        sentences.append(
            f"Counts were summed over the cells of each {summed['unit']}{by}, where there were at "
            f"least {summed['min_cells']:,}."
        )
    if counts := of("normalize_counts"):
        use = "were kept" if params["n_unexpressed"] else "set the library sizes"
        sentences.append(
            f"Genes with at least {counts['min_count']:g} reads, at the median depth, in "
            f"{counted(counts['min_samples'], 'sample')} {use} ({counts['n_expressed']:,} of "
            f"{counts['n_genes']:,}). Counts were normalised by TMM (Robinson and Oshlack 2010), "
            f"and taken as log2 counts per million with a prior count of {counts['prior_count']:g}."
        )
    if per_cell := (log := of("log_transform")).get("counts_per_cell"):
        sentences.append(
            f"Each cell's counts were scaled to a total of {per_cell:,.0f}, and the natural log "
            "was taken after adding 1."
        )
    elif log:
        how = {"measured": " after adding 1", "missing": ", with zeros taken as missing"}
        sentences.append(f"Values were log2-transformed{how.get(log['zeros'], '')}.")
    if filled := of("impute"):
        sentences.insert(
            0 if filled.get("before_log") else len(sentences),
            f"Features that lacked more than {filled['max_missing']:.0%} of their values were "
            f"dropped ({filled['n_dropped']:,} of {filled['n_genes']:,}). The remaining gaps "
            f"({filled['share_filled']:.1%} of the values) were filled with each feature's "
            f"{filled['method']}, without using the labels.",
        )
    return sentences
