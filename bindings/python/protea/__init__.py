"""Protein inference: from peptide-spectrum matches to protein groups with q-values."""

from ._infer import infer
from ._protea import VERSION
from ._result import Result

__all__ = ["Result", "infer"]
__version__ = VERSION
