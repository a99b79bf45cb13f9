"""Correlations with the strongest genes, from vectors that are rounded to one byte a sample.

A search multiplies the same strong genes by one gene after another. So it lays them out once, in
blocks of 64 in order of strength, which stay in the cache and take one instruction for 32 products.
If unit vectors move by e and f in the rounding, their dot product moves by at most e + f + e f.
"""

import math
from typing import NamedTuple

import numpy as np

from ..runtime import inlined, kernel
from ._lanes import LANES, block_dots, padded


class Sketches(NamedTuple):
    """A row for each distinct gene, and one of zeros to pad with."""

    twos: np.ndarray  # int8 values, held two to an int16; none if the correlations are a square
    step: np.ndarray  # what 1 stands for
    moved: np.ndarray  # how far the rounding moved the vector


class Blocks(NamedTuple):
    """One search's sketches in order of strength. Blocks are filled when first needed."""

    twos: np.ndarray  # blocks x twos of samples x genes
    step: np.ndarray  # blocks x genes
    moved: np.ndarray  # the most in each block; negative until it is filled


def sketch(vectors: np.ndarray) -> Sketches:
    n_rows, n_samples = len(vectors) + 1, vectors.shape[1]
    rounded = np.zeros((n_rows, n_samples + n_samples % 2), np.int8)
    step, moved = np.zeros((2, n_rows), np.float32)
    if n_samples:
        largest = min(127, math.isqrt((2**31 - 1) // n_samples))  # a dot product must fit an int32
        _round(vectors, largest, rounded, step, moved)
    return Sketches(rounded.view(np.int16), step, moved)


def new_blocks(sketches: Sketches) -> Blocks:
    n_blocks, n_twos = padded(len(sketches.step)) // LANES, sketches.twos.shape[1]
    return Blocks(
        twos=np.empty((n_blocks, n_twos * LANES), np.int16),
        step=np.empty((n_blocks, LANES), np.float32),
        moved=np.full(n_blocks, -1, np.float32),
    )


@kernel
def _round(
    vectors: np.ndarray, largest: int, rounded: np.ndarray, step: np.ndarray, moved: np.ndarray
) -> None:
    """Scale each of ``vectors`` so that it reaches ``largest``, and fill the other arrays."""
    for i in range(len(vectors)):
        top, squares = 0.0, 0.0
        for value in vectors[i]:
            top = max(top, abs(value))
        step[i] = top / largest
        for k, value in enumerate(vectors[i]):
            rounded[i, k] = np.rint(value / step[i])
            squares += (rounded[i, k] * np.float64(step[i]) - value) ** 2
        moved[i] = math.sqrt(squares)


@inlined
def correlate_block(
    sketches: Sketches, blocks: Blocks, by_strength: np.ndarray, block: int, i: int, c: np.ndarray
) -> np.float32:
    """Write gene i's correlations with one block to ``c``; return how far they can have moved."""
    twos, step = blocks.twos[block], blocks.step[block]
    if blocks.moved[block] < 0:
        for lane in range(np.uint64(LANES)):
            j = by_strength[np.uint64(block * LANES) + lane]
            for k in range(np.uint64(sketches.twos.shape[1])):
                twos[k * np.uint64(LANES) + lane] = sketches.twos[j, k]
            step[lane] = sketches.step[j]
            blocks.moved[block] = max(blocks.moved[block], sketches.moved[j])
    block_dots(sketches.twos[i], twos, step, sketches.step[i], c)
    own, others = sketches.moved[i], blocks.moved[block]
    return own + others + own * others
