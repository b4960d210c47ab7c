"""The release of `scl` that this package goes with."""

VERSION = "0.1.0"
