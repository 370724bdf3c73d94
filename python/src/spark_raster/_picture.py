"""A picture that Jupyter shows."""

import os
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Picture:
    png: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the PNG to this machine's disk."""
        with open(path, "wb" if overwrite else "xb") as file:
            file.write(self.png)

    def _repr_png_(self) -> bytes:
        return self.png
