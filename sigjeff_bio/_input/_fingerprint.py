"""What a result records of its data: enough to notice a change, but not a change of order."""

import numpy as np
import pandas as pd

from ..core import Checksummed
from ._matrix import Matrix
from ._response import Samples


def _keys(*columns: object) -> np.ndarray:
    """A 64-bit hash of each sample's values in ``columns``."""
    return pd.util.hash_pandas_object(
        pd.DataFrame(dict(enumerate(columns))), index=False
    ).to_numpy()


def sample_digests(samples: Samples) -> dict[str, str]:
    """Of who the samples are, of who has which label, and of how labels fall into blocks."""
    blocks = np.array(samples.block_names, dtype=object)[samples.blocks]
    keys = {
        "digest_of_samples": _keys(samples.names),
        "digest_of_labels": _keys(samples.names, samples.values),
        "digest_of_blocks": _keys(samples.names, blocks),
        "digest_of_design": _keys(samples.values, blocks),
    }
    return {name: f"{values.sum():016x}" for name, values in keys.items()}


def checksummed(matrix: Matrix, samples: Samples) -> Checksummed:
    """The first sum ties each value to its sample's name, and the second only to its label."""
    return Checksummed(matrix, np.column_stack([_keys(samples.names), _keys(samples.values)]))


def checksum_table(genes: pd.Index, sums: np.ndarray) -> pd.DataFrame:
    """Only the top 52 bits are kept, which R's numbers can hold too."""
    by_name, by_label = (sums >> np.uint64(12)).astype(np.int64)
    return pd.DataFrame({"gene": genes, "by_name": by_name, "by_label": by_label})
