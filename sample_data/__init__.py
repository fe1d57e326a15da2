"""Made-up examples: a folder each, with its tables and an `about.toml`."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Sample:
    """`parameters` are for the reader and the algorithm. A page opens on its lowest `order`."""

    folder: Path
    problem: str
    title: str
    about: str
    order: int = 100
    algorithm: str | None = None
    parameters: dict[str, Any] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.folder.name


@cache
def samples(problem: str) -> tuple[Sample, ...]:
    found = (
        Sample(path.parent, **tomllib.loads(path.read_text("utf-8")))
        for path in Path(__file__).parent.glob("*/about.toml")
    )
    return tuple(sorted((s for s in found if s.problem == problem), key=lambda s: (s.order, s.id)))
