"""What a result records of its data: enough to notice a change, but not a change of order."""

from collections.abc import Iterable
from hashlib import blake2b

import numpy as np
import pandas as pd

from ..core import Checksummed
from ._matrix import Matrix
from ._samples import Samples


def _keys(parts: Iterable[bytes]) -> np.ndarray:
    """A 64-bit hash of each part. Stored results rely on it, so it is no library's own choice."""
    return np.frombuffer(b"".join(blake2b(part, digest_size=8).digest() for part in parts), "<u8")


def _text_keys(texts: Iterable[str]) -> np.ndarray:
    return _keys(text.encode(errors="surrogatepass") for text in texts)


def _label_keys(samples: Samples) -> np.ndarray:
    values = samples.response.as_read(samples.values) + 0.0  # the sum turns -0 into 0
    labels, places = np.unique(values, return_inverse=True)
    return _keys(label.hex().encode() for label in labels.tolist())[places]


def sample_digests(samples: Samples) -> dict[str, str]:
    """Sums over the samples, which no order changes. A product ties two facts to one sample."""
    names, labels = _text_keys(samples.names), _label_keys(samples)
    blocks = _text_keys(samples.block_names)[samples.blocks]
    for place, covariate in enumerate(samples.covariates, 1):
        if covariate.levels is None:  # in float32, so that narrowing the type is no change
            keys = _text_keys(map(float.hex, (covariate.values + 0.0).astype(np.float32).tolist()))
        else:
            keys = _text_keys(covariate.levels)[covariate.values.astype(int)]
        blocks = blocks + keys * np.uint64(2 * place + 1)
    terms = {
        "digest_of_samples": names,
        "digest_of_labels": names * labels,
        "digest_of_blocks": names * blocks,
        "digest_of_design": labels * blocks,
    }
    return {name: f"{values.sum():016x}" for name, values in terms.items()}


def checksummed(matrix: Matrix, samples: Samples) -> Checksummed:
    """The first sum ties each value to its sample's name, and the second only to its label."""
    return Checksummed(matrix, np.column_stack([_text_keys(samples.names), _label_keys(samples)]))


def checksum_table(genes: pd.Index, sums: np.ndarray) -> pd.DataFrame:
    """Only the top 52 bits are kept, which R's numbers can hold too."""
    by_name, by_label = (sums >> np.uint64(12)).astype(np.int64)
    return pd.DataFrame({"gene": genes, "by_name": by_name, "by_label": by_label})
