"""Points, edges, labels and layers, drawn alike in every figure of the book."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, cast

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.rcsetup import cycler

from prismatch_proofs.case import Case
from prismatch_proofs.generators.shared_class import dyadic_graph

Place = tuple[float, float]

WIDTH, TEXT = 5.2, 11
"""A figure's width in inches, and its smallest font size. Both are chosen to suit a phone."""

THEMES = {
    "light": ("#ffffff", "#1a1c1e", "#8a9099", "#c62828", "#1565c0", "#b45f06", "#1b7f4d"),
    "dark": ("#131416", "#e3e4e6", "#7d838c", "#ff7b72", "#6cb6ff", "#f0b046", "#57d393"),
}
PAPER, INK, FAINT, RED, BLUE, ACCENT, SECOND = (f"C{i}" for i in range(7))
"""The theme's colours.

`PAPER` is the background, `INK` is for text and matched edges, and `FAINT` is for less important
parts.
"""

LINES: dict[str, dict[str, Any]] = {
    "matched": {"color": INK, "lw": 2.4, "ls": "-", "zorder": 2},
    "unmatched": {"color": FAINT, "lw": 1.2, "ls": "--", "zorder": 2},
    "dotted": {"color": FAINT, "lw": 1.5, "ls": ":", "zorder": 2},
    "accent": {"color": ACCENT, "lw": 2.4, "ls": "-", "zorder": 2},
    "second": {"color": SECOND, "lw": 2.4, "ls": "-.", "zorder": 2},
    "path": {"color": (ACCENT, 1 / 3), "lw": 10, "ls": "-", "zorder": 1},
}
"""The style of each kind of line. A path is a broad band behind the edges."""


def require(holds: object, claim: str) -> None:
    """Stop the build if an example no longer shows what its page says."""
    if not holds:
        raise ValueError(f"a worked example no longer shows that {claim}")


def number(value: float, sign: str = "") -> str:
    """Format with at most three decimals and a true minus sign.

    `sign="+"` shows a plus sign too.
    """
    return f"{value:{sign},.3f}".rstrip("0").rstrip(".").replace("-", "−")


def between(start: Place, end: Place, share: float = 0.5) -> Place:
    """The place at this share of the way from `start` to `end`."""
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


class Panel(Axes):
    """Axes on which the book's shapes can be drawn."""

    def point(self, at: Place, name: str = "", *, red: bool, hollow: bool = False) -> None:
        """Draw a red circle or a blue square, with its name inside. Without a name it is small."""
        colour = RED if red else BLUE
        fill, ink = (PAPER, colour) if hollow else (colour, PAPER)
        size = (21 if name else 9) * (1 if red else 0.9)
        self.plot(*at, "o" if red else "s", ms=size, mfc=fill, mec=colour, mew=1.5, zorder=4)
        self.label(at, name, color=ink, weight="bold", va="center_baseline", bbox=None, zorder=5)

    def edge(
        self, start: Place, end: Place, kind: str = "matched", arrow: bool = False, bend: float = 0
    ) -> None:
        """Draw a line or an arrow. With a positive `bend` it bulges to its right."""
        gap = 12 if arrow else 0  # an arrow stops at the rim of a named point
        shape: dict[str, Any] = {"arrowstyle": "-|>" if arrow else "-", "mutation_scale": 14}
        shape |= {"connectionstyle": f"arc3,rad={bend}", "shrinkA": gap, "shrinkB": gap}
        self.add_patch(FancyArrowPatch(start, end, clip_on=False, **shape, **LINES[kind]))

    def path(self, places: Iterable[Place], kind: str = "path", arrow: bool = False) -> None:
        for start, end in pairwise(places):
            self.edge(start, end, kind, arrow)

    def label(self, at: Place, text: str, offset: Place = (0, 0), **style: Any) -> None:
        """Write text on an opaque background.

        `offset` moves it from `at`, in typographic points.
        """
        backing = {"facecolor": PAPER, "edgecolor": "none", "pad": 1}
        usual: dict[str, Any] = {"ha": "center", "va": "center", "size": TEXT, "bbox": backing}
        self.annotate(text, at, offset, textcoords="offset points", **usual | style)

    def box(self, low: Place, high: Place, name: str = "", colour: str = FAINT) -> None:
        """Shade a rectangle, such as a layer or a cluster, and write its name above it."""
        (left, bottom), (right, top) = low, high
        style: dict[str, Any] = {"ec": colour, "lw": 0.8 if colour == FAINT else 2.4, "zorder": 0}
        self.add_patch(Rectangle(low, right - left, top - bottom, fc=(colour, 2 / 15), **style))
        self.label((left, top), name, (0, 3), ha="left", va="bottom")


class Picture(Figure):
    """A figure of the book. Each example's function is given an empty one to draw on."""

    def panels(self, *heights: float, bare: bool = True, **settings: Any) -> list[Panel]:
        """Stack panels of these heights in inches. If `bare` is true, their axes are hidden.

        The `settings`, such as `xlim`, apply to each panel.
        """
        self.set_size_inches(WIDTH, sum(heights))
        grid = self.add_gridspec(len(heights), height_ratios=heights)
        for row in range(len(heights)):
            self.add_subplot(grid[row], axes_class=Panel, **settings).axis(not bare)
        return cast(list[Panel], self.axes)

    def key(self, columns: int = 2, **names: str) -> None:
        """Add a legend below the panels, with a name for each kind of line."""
        lines = [Line2D([], [], label=name, **LINES[kind]) for kind, name in names.items()]
        self.legend(handles=lines, loc="outside lower center", ncols=columns, fontsize=TEXT)


def save_figure(draw: Callable[[Picture], None], theme: str, path: Path) -> None:
    """Draw a figure in one of the `THEMES`, and save it in the format of the path's suffix."""
    paper, ink, *_ = THEMES[theme]
    inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color")
    style: Any = dict.fromkeys(inked, ink) | {
        "axes.prop_cycle": cycler(color=THEMES[theme]),
        "font.size": 12,
        "figure.facecolor": paper,
        "axes.facecolor": paper,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": TEXT + 1,
        "legend.frameon": False,
        "savefig.dpi": 110,
        "svg.hashsalt": "prismatch",
    }
    with rc_context(style):
        draw(picture := Picture(layout="constrained"))
        picture.savefig(path, bbox_inches="tight", metadata={"Date": None})


class Example:
    """Named points on a line, and their prism graph.

    Its split tree is not random: each level halves the intervals of the level above.
    """

    def __init__(self, names: Sequence[str], case: Case) -> None:
        self.names, self.graph = names, dyadic_graph(case)
        self.positions = [point.position[0] for point in case.points]

    def spelled(self, path: Iterable[int], separator: str = "–") -> str:
        """Join the names of these vertices. A prime (′) marks a vertex of the lower layer."""
        graph = self.graph
        return separator.join(self.names[graph.point(v)] + "′" * graph.layer(v) for v in path)

    def draw_vertex(self, panel: Panel, vertex: int, at: Place, hollow: bool = False) -> None:
        panel.point(at, self.spelled([vertex]), red=not self.graph.is_blue(vertex), hollow=hollow)
