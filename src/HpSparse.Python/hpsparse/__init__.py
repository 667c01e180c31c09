"""Sparse signal recovery with no parameter to tune.

`Solver` recovers s from y = As, `fill` fills gaps, `tones` finds frequencies, and `EchoCanceller` cancels an echo.
`hpsparse.sklearn` has a regressor for scikit-learn. `instruction_set` names the build that was chosen for this processor.
"""
from . import _native
from ._echo import EchoCanceller
from ._fill import fill
from ._result import Result
from ._solver import Solver
from ._tones import ToneResult, tones

__all__ = ["EchoCanceller", "Result", "Solver", "ToneResult", "fill", "instruction_set", "tones"]
__version__: str = _native.library.hpsparse_version().decode()

instruction_set: str = _native.chosen_build()
