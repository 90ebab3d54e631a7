"""The `bucklemap` command of an installed package, which becomes the program inside it."""

import os
import signal
import sys


def main() -> None:
    os.environ.setdefault("BUCKLEMAP_PYTHON", sys.executable)
    # Python ignores it, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(os.path.join(os.path.dirname(__file__), "bucklemap"), ["bucklemap", *sys.argv[1:]])
