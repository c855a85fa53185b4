"""Read points and persistence diagrams as the commands do, and draw a matching."""

from prismatch_io.pictures.plot import plot_diagrams, plot_matching
from prismatch_io.reading import ReadingWarning, read_diagram, read_instance, read_points

__all__ = [
    "ReadingWarning",
    "plot_diagrams",
    "plot_matching",
    "read_diagram",
    "read_instance",
    "read_points",
]
