"""Why something did not happen."""

from typing import Sequence


class Error(Exception):
    """Any of this package's."""


class ToolError(Error):
    """`scl` is missing, is of another release, or has ended."""


class Refusal(Error, ValueError):
    """A name or a value does not fit, and nothing was sent."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


class CallError(Error):
    """The link or the target failed a call. `code` is as in `TIMEOUT`."""

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message)
        self.code = code


class MismatchError(CallError):
    """The target was built from other headers."""

    def __init__(self, message: str, differences: Sequence[str]) -> None:
        super().__init__(message, "MISMATCH")
        self.differences = list(differences)


class HandlerError(CallError):
    """A fake or a callback raised, or gave an answer that does not fit."""

    def __init__(self, message: str) -> None:
        super().__init__(message, "NESTED")


class TargetWarning(UserWarning):
    """A call went ahead, but some data did not travel."""
