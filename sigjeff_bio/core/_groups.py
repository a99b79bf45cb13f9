"""Each group against the rest, with the work that does not depend on the group done once.

With one seed, every group's permutations move the samples alike. So the groups are shuffled once,
and each reads its own labels off that.
"""

from copy import deepcopy
from dataclasses import replace
from functools import cached_property

import numpy as np

from ._design import Design
from ._labellings import Labellings, Shuffles, draw, shuffle
from .genes import Centring, Genes, Rows, correlate, group_sums, relabel
from .runtime import Runner

SUMS_BYTES = 2**29
_FEWEST_SUMMED = 3  # groups; for fewer, a matrix product for each is quicker


class EachGroup:
    """``groups`` numbers each sample's group from 0, and ``wanted`` are those to be analysed."""

    def __init__(
        self,
        rows: Rows,
        centring: Centring,
        design: Design,
        groups: np.ndarray,
        wanted: list[int],
        n_perms: int,
        rng: np.random.Generator,
        flip_signs: bool,
    ) -> None:
        self._rows, self._centring, self._design = rows, centring, design
        self._groups, self._wanted = groups, wanted
        self._n_perms, self._rng, self._flip_signs = n_perms, deepcopy(rng), flip_signs
        self._genes: Genes | None = None
        self._sums: dict[int, np.ndarray] = {}

    @cached_property
    def _shuffles(self) -> Shuffles:
        """Samples are of one kind if every group's adjusted label is the same for them."""
        kinds = self._design.blocks * (self._groups.max() + 1) + self._groups
        kinds = np.arange(len(kinds)) if self._design.basis.size else kinds
        return shuffle(kinds, self._design, self._n_perms, deepcopy(self._rng))

    def draw(self, group: int) -> Labellings:
        """What ``draw`` gives for this group alone."""
        shared = None if self._flip_signs else self._shuffles
        response, rng = (self._groups == group) * 1.0, deepcopy(self._rng)
        return draw(response, self._design, self._n_perms, rng, self._flip_signs, shared)

    def correlate(self, group: int, labellings: Labellings, runner: Runner) -> Genes:
        """What ``correlate`` gives for this group alone."""
        data = self._rows, self._centring
        if self._genes is None:
            self._genes = correlate(
                *data, draw(labellings.observed, self._design, 0, self._rng), runner
            )
        genes = self._genes
        is_a_sum = not (self._design.basis.size or labellings.flipped or labellings.exhaustive)
        if is_a_sum and genes.vectors is None and len(labellings) and group not in self._sums:
            self._sum_from(group, runner)
        if not is_a_sum or group not in self._sums:
            return relabel(genes, *data, labellings, runner)
        r = self._sums.pop(group) / (labellings.length * genes.lengths)
        return replace(genes, r=r[0], stored_r=r[1:], labellings=labellings)

    def _sum_from(self, group: int, runner: Runner) -> None:
        """Sum this group, and as many of the next as fit in memory, as observed and as shuffled."""
        self._sums = {}
        fitting = SUMS_BYTES // (8 * (self._n_perms + 1) * self._rows.shape[1]) - 1
        batch = self._wanted[self._wanted.index(group) :][: max(fitting, 0)]
        if len(batch) < _FEWEST_SUMMED:
            return
        slots = np.full(self._groups.max() + 1, len(batch))  # the last slot takes all other groups
        slots[batch] = np.arange(len(batch))
        examples, codes = self._shuffles
        sums = group_sums(self._rows, self._centring, codes, slots[self._groups[examples]], runner)
        self._sums = {one: sums[:, slot] for slot, one in enumerate(batch)}
