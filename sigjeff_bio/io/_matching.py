"""Which names in a table are which IDs of a sheet, when a tool has respelled one side."""

import difflib
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

Spelling = Callable[[str], str]

# What aligners and instruments add to a sample's name. Other endings may tell samples apart.
_FILE_ENDINGS = re.compile(
    r"([._-]?aligned|[._-](sort|sorted|sortedbycoord|out|markdup|dedup|counts?|readspergene)"
    r"|\.(bam|sam|cram|raw|d|dia|mzml|wiff|cel|fastq|fq|genes|results|txt|tsv|tab|gz))+$",
    re.IGNORECASE,
)


def r_spelling(name: str) -> str:
    """What R's make.names turns an ID into: TCGA-02 into TCGA.02, and 123 into X123."""
    prefix = "" if re.match(r"[^\W\d_]|\.(?!\d)", name) else "X"
    return prefix + re.sub(r"[^\w.]", ".", name)


def _file_name(name: str) -> str:
    """S1.bam, of bam/S1.bam."""
    return name.replace("\\", "/").rpartition("/")[2]


def _file_stem(name: str) -> str:
    """S1, of bam/S1.sorted.bam."""
    return _FILE_ENDINGS.sub("", _file_name(name)) if "." in name else _file_name(name)


def _folder(name: str) -> str:
    """S1, of star/S1/Aligned.out.bam."""
    return _file_name(name.replace("\\", "/").rpartition("/")[0]) or name


# From strict to loose. Each is a way to treat case, and a way to derive one name from the other.
_PASSES: list[tuple[Spelling, Spelling]] = list(
    itertools.product((str, str.casefold), (str, r_spelling, _file_name, _file_stem, _folder))
)


@dataclass
class Pairing:
    ids: dict[str, str] = field(default_factory=dict)  # by the table's name
    rivals: list[tuple[str, str]] = field(default_factory=list)  # matches that are not unique

    def __len__(self) -> int:
        return len(self.ids) + len({sheet_id for _, sheet_id in self.rivals})


class Names:
    """A table's names, indexed once for all the columns of a sheet."""

    def __init__(self, names: Iterable[str]) -> None:
        self.distinct = dict.fromkeys(filter(None, names))
        self._respelled: dict[Spelling, list[str]] = {}
        self._indexes: dict[tuple[Spelling, Spelling], dict[str, list[str]]] = {}

    def pair_with(self, ids: Iterable[str]) -> Pairing:
        """One of a pair must be derived from the other: R spells CD4+ and CD4- alike."""
        pairing, left = Pairing(), [name for name in dict.fromkeys(ids) if name]
        for case, derive in _PASSES:
            if not left or len(pairing.ids) == len(self.distinct):
                break
            derived, plain = self._index(case, derive), self._index(case, str)
            links = dict.fromkeys(
                (name, sheet_id)
                for sheet_id in left
                for name in derived.get(case(sheet_id), []) + plain.get(case(derive(sheet_id)), [])
                if name not in pairing.ids
            )
            of_name, of_id = Counter(link[0] for link in links), Counter(link[1] for link in links)
            for name, sheet_id in links:
                if of_name[name] == of_id[sheet_id] == 1:
                    pairing.ids[name] = sheet_id
                else:
                    pairing.rivals.append((name, sheet_id))
            left = [sheet_id for sheet_id in left if sheet_id not in of_id]
        return pairing

    def _index(self, case: Spelling, derive: Spelling) -> dict[str, list[str]]:
        if derive not in self._respelled:
            self._respelled[derive] = list(map(derive, self.distinct))
        if (case, derive) not in self._indexes:
            index = self._indexes[case, derive] = defaultdict(list)
            for name, respelled in zip(self.distinct, self._respelled[derive], strict=True):
                if derive is str or respelled != name:
                    index[case(respelled)].append(name)
        return self._indexes[case, derive]


def original(name: str, sheet_id: str) -> str:
    """Of two spellings of a sample, the one that no tool has made; else the sheet's."""
    if name == sheet_id or r_spelling(sheet_id) == name:
        return sheet_id
    return name if r_spelling(name) == sheet_id or len(name) < len(sheet_id) else sheet_id


def nearest_miss(names: Sequence[str], ids: Sequence[str]) -> tuple[float, str, str]:
    """How alike the two most alike are, from 0 to 1, and those two; among the first of each."""

    def likeness(name: str, sheet_id: str) -> float:
        a, b = (_file_stem(text).casefold()[-60:] for text in (name, sheet_id))
        return difflib.SequenceMatcher(None, a, b).ratio()

    scored = ((likeness(a, b), a, b) for a in names[:200] if a for b in ids[:5] if b)
    return max(scored, key=lambda miss: miss[0], default=(0.0, "", ""))
