"""Call, fake and trace the C functions on a device."""

from .api import Constants, Target, Types, connect
from .errors import (CallError, Error, HandlerError, MismatchError, Refusal,
                     TargetWarning, ToolError)
from .fakes import PASS, Fake, Rule, Standing, original
from .streams import Stream, Watch
from .values import Enum, Handle, Pointer, Reference, Result, Struct
from .version import VERSION as __version__

__all__ = [
    "CallError", "Constants", "Enum", "Error", "Fake", "Handle",
    "HandlerError", "MismatchError", "PASS", "Pointer", "Reference",
    "Refusal", "Result", "Rule", "Standing", "Stream", "Struct", "Target",
    "TargetWarning", "ToolError", "Types", "Watch", "__version__", "connect",
    "original",
]
