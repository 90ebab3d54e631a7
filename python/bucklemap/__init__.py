"""At what stress, and in which mode, a thin-walled column buckles."""

from bucklemap import _core, charts
from bucklemap._batches import batches
from bucklemap._cufsm import import_cufsm
from bucklemap._designations import designations
from bucklemap._export import export
from bucklemap._files import limits, member, minima, open, shape, sweep, words
from bucklemap._solve import ModelWarning, Result, solve

__version__ = _core.version()
__all__ = [
    "ModelWarning",
    "Result",
    "batches",
    "charts",
    "designations",
    "export",
    "import_cufsm",
    "limits",
    "member",
    "minima",
    "open",
    "shape",
    "solve",
    "sweep",
    "words",
]
