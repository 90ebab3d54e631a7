"""What is read from a file, and what is made of it."""

from dataclasses import dataclass, field
from typing import Any

from bucklemap._importing.edges import Edge


@dataclass
class Source:
    edges: list[Edge]
    #: The unit of length. It is empty if the file has none, and None if it is not known here.
    unit: str | None
    notes: list[str]


@dataclass
class Imported:
    config: dict[str, Any]
    #: What the model has that the config cannot represent.
    left_out: list[str] = field(default_factory=list)
    #: The items that may make its answer too high. They are in the config, and stop it running.
    unresolved: list[str] = field(default_factory=list)
    #: What a drawing was taken to be, in sentences.
    found: list[str] = field(default_factory=list)
    #: For a picture: the file's own lines, and the mid-lines of the walls that were made of them.
    drawn: list[Edge] = field(default_factory=list, repr=False)
    walls: list[Edge] = field(default_factory=list, repr=False)

    def lacks(self, what: str, *, unsafely: bool = False) -> None:
        self.left_out.append(what)
        if unsafely:
            self.unresolved.append(what)
