"""A picture of edges along their values."""

from dataclasses import dataclass, field
from pathlib import Path

from ._options import StrPath


@dataclass(frozen=True)
class Picture:
    """A notebook shows it. It has up to 50 nodes and 300 edges, and says what it leaves out."""

    svg: str = field(repr=False)

    def save(self, path: StrPath) -> None:
        """Writes it as an SVG file."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_html_(self) -> str:
        # As a part of the page it shows details on hover, which as an image it would not.
        return self.svg

    def _repr_svg_(self) -> str:
        return self.svg
