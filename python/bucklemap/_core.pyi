from os import PathLike
from typing import Any

from numpy.typing import NDArray

class Config:
    text: str
    overrides: dict[str, str]
    def __init__(self, text: str, origin: str, /) -> None: ...
    @staticmethod
    def from_file(path: str | PathLike[str], /) -> Config: ...
    @staticmethod
    def from_bytes(content: bytes, origin: str, /) -> Config: ...
    @staticmethod
    def is_parameter(key: str, /) -> bool: ...
    def set(self, key: str, value: str, /) -> None: ...

class Key:
    table: str
    name: str
    meaning: str
    is_length: bool

class Compute:
    def __init__(self, backend: str, simd: str, threads: int, /) -> None: ...

class Output:
    name: str
    meaning: str
    words: list[str]
    dtype: str

class Solver:
    outputs: list[Output]
    def __init__(self, config: Config, varied: list[str], compute: Compute, /) -> None: ...
    def solve(
        self, count: int, inputs: list[NDArray[Any]], results: list[NDArray[Any]], /
    ) -> None: ...

class ResultTable:
    columns: list[Output]
    values: list[list[float]]

class Line:
    symbol: str
    value: str
    text: str
    clause: str

class Part:
    heading: str
    lines: list[Line]

class Mixed:
    half_wave: float
    value: float
    overall_share: float
    is_of_first_case: bool

class Calculation:
    title: str
    parts: list[Part]
    conclusions: list[str]
    notes: list[str]
    caution: str
    mixed: Mixed | None

class Progress:
    done: int
    total: int

def version() -> str: ...
def designation_number(name: str, /) -> float: ...
def designations(text: str, /) -> list[str]: ...
def designation_depth(name: str, /) -> float: ...
def sweep(
    config: Config, output: str | PathLike[str], compute: Compute, force: bool, /
) -> None: ...
def limits(config: Config, kind: str, along: str, compute: Compute, /) -> ResultTable: ...
def buckled_shape(config: Config, /) -> ResultTable: ...
def buckled_member(config: Config, /) -> ResultTable: ...
def signature_minima(config: Config, /) -> ResultTable: ...
def method_keys() -> dict[str, list[Key]]: ...
def shapes_with_lips() -> list[tuple[str, bool]]: ...
def given_values(config: Config, /) -> dict[str, Any]: ...
def middle_point(config: Config, /) -> dict[str, float | str]: ...
def section_config(design: Config, /) -> Config: ...
def calculation(config: Config, /) -> Calculation | None: ...
def model_error(config: Config, /) -> str | None: ...
def units_warning(config: Config, /) -> str | None: ...
def inspect(result: str | PathLike[str], /) -> Progress: ...
