"""The two ways to show a response in a scatter plot: as two colours, or as a gradient."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from anndata import AnnData
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like, to_hex, to_rgb

from .._evaluation import fit_lda
from .._identity import label_text
from .._responses import Response
from . import style

_MARKERS = ("o", "^")  # reference, group; so that colour is never the only sign
_GREYISH = 0.1  # a colour whose red, green and blue are this close cannot stand beside a grey rest
_GRADIENT = "viridis"


def dot_size(count: float) -> float:
    return float(np.clip(9000 / count, 3, 34))


@dataclass(frozen=True)
class ByClass:
    """The reference, and then the group."""

    names: tuple[str, str]
    colours: tuple[str, str]

    def scatter(self, ax: Axes, x: np.ndarray, y: np.ndarray, look: dict[str, Any]) -> list[Any]:
        """Returns the handles for a key."""
        handles = []
        for label, (name, colour) in enumerate(zip(self.names, self.colours, strict=True)):
            count = int((y == label).sum())
            own: dict[str, Any] = {"color": colour, "marker": _MARKERS[label]}
            own["s"] = dot_size(max(count, len(y) / 4))
            own["zorder"] = 1.5 - count / len(y) / 4  # the smaller class lies on top
            across, up = x[y == label].T
            handles.append(
                ax.scatter(across, up, label=f"{style.short(name)} ({count:,})", **own, **look)
            )
        return handles

    def parts(self, y: np.ndarray) -> list[tuple[np.ndarray, str]]:
        """The samples and the colour of each density."""
        return [(y == label, colour) for label, colour in enumerate(self.colours)]

    def lines(
        self, x: np.ndarray, y: np.ndarray, normal: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The normal and the level of LDA's line; given a normal, the level between the classes."""
        if normal is None:
            normal, intercept = fit_lda(x, y)
            return normal, np.array([-intercept])
        return normal, np.array([np.mean([(x[y == k] @ normal).mean() for k in (0, 1)])])

    def draw_bar(self, ax: Axes, handles: list[Any]) -> list[Any]:
        """Draw any colour bar, and return the handles that are left for a legend."""
        return handles

    def for_script(self, y: np.ndarray) -> dict[str, Any]:
        """As the report's explorer.js reads it."""
        levels = list(zip(self.names, self.colours, strict=True))
        return {
            "classes": True,
            "codes": "".join(map(str, y.astype(int))),
            "levels": levels,
            "key": levels,
        }


@dataclass(frozen=True)
class ByValue:
    """The methods are those of ``ByClass``."""

    name: str

    def scatter(self, ax: Axes, x: np.ndarray, y: np.ndarray, look: dict[str, Any]) -> list[Any]:
        return [ax.scatter(x[:, 0], x[:, 1], s=dot_size(len(y)), c=y, cmap=_GRADIENT, **look)]

    def parts(self, y: np.ndarray) -> list[tuple[np.ndarray, str]]:
        return [(np.ones(len(y), bool), style.GREY)]

    def lines(
        self, x: np.ndarray, y: np.ndarray, normal: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """A line at each quartile of the fit."""
        normal = np.linalg.lstsq(x, y - y.mean(), None)[0] if normal is None else normal
        return normal, np.quantile(x @ normal, [0.25, 0.5, 0.75])

    def draw_bar(self, ax: Axes, handles: list[Any]) -> list[Any]:
        bar = ax.figure.colorbar(handles[0], cax=ax.inset_axes((1.22, 0, 0.04, 1)))
        bar.set_label(style.short(self.name), **style.LITERAL)
        return handles[1:]

    def for_script(self, y: np.ndarray) -> dict[str, Any]:
        distinct, codes = np.unique(y, return_inverse=True)
        colours = colormaps[_GRADIENT]((distinct - distinct[0]) / (np.ptp(distinct) or 1))
        levels = [
            (f"{v:.3g} {self.name}", to_hex(c)) for v, c in zip(distinct, colours, strict=True)
        ]
        return {
            "classes": False,
            "codes": codes.tolist(),
            "levels": levels,
            "key": [levels[0], levels[-1]],
        }


def colouring_of(
    adata: AnnData, response: Response, reference_colour: str = style.BLUE
) -> ByClass | ByValue:
    """The colours are scanpy's for that column, if it has any; the rest is then grey."""
    if (names := response.class_names) is None:
        return ByValue(response.value_name)
    own = label_colours(adata, response.groupby)
    colours = own.get(names[0], style.PALE), own.get(names[1], "")
    if not colours[1] or colours[0] == colours[1]:
        colours = reference_colour, style.VERMILION
    elif names[0] not in own and np.ptp(to_rgb(colours[1])) < _GREYISH:
        colours = style.SKY, colours[1]
    return ByClass(names, colours)


def label_colours(adata: AnnData, groupby: str) -> dict[str, str]:
    labels, colours = adata.obs.get(groupby), adata.uns.get(f"{groupby}_colors", ())
    if not isinstance(getattr(labels, "dtype", None), pd.CategoricalDtype):
        return {}
    categories = adata.obs[groupby].cat.categories
    if len(colours) < len(categories) or not all(map(is_color_like, colours)):
        return {}
    return {label_text(k): to_hex(colour) for k, colour in zip(categories, colours, strict=False)}
