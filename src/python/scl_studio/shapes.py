"""JSON as it comes, and ways to tell the type checker what it is."""

from typing import Dict, List, cast

Record = Dict[str, object]


def record(value: object) -> Record:
    return cast(Record, value)


def items(value: object) -> List[object]:
    return cast(List[object], value)


def records(value: object) -> List[Record]:
    return cast(List[Record], value)


def whole(value: object) -> int:
    return cast(int, value)
