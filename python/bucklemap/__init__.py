"""At what stress, and in which mode, a thin-walled column buckles."""

from bucklemap import _core, charts
from bucklemap._files import limits, open, sweep, words
from bucklemap._solve import Result, solve

__version__ = _core.version()
__all__ = ["Result", "charts", "limits", "open", "solve", "sweep", "words"]
