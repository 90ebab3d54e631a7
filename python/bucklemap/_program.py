"""The `bucklemap` command, where it runs in Python's process."""

import atexit
import gc
import os
import signal
import sys
import warnings

#: The package parses these itself, and the engine parses the rest.
OWN_COMMANDS = ("chart", "explore", "export", "import")
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def raise_on_interrupt() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.default_int_handler)


def run(words: list[str]) -> int:
    """Runs a command, reports any failure, and returns the exit status."""
    # Loading the libraries makes a great many objects and no garbage. Searching them again and
    # again, and once more at the exit, would take a quarter of a chart's time.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    from bucklemap import _core

    warnings.formatwarning = lambda message, *_, **__: f"bucklemap: {message}\n"
    try:
        if words and words[0] in OWN_COMMANDS:
            raise_on_interrupt()
            from bucklemap.cli import run_own_command

            run_own_command(words)
            return 0
        # Python would see a Ctrl-C only once the engine had finished.
        for number in (*STOP_SIGNALS, signal.SIGPIPE):
            signal.signal(number, signal.SIG_DFL)
        return _core.run_command(list(map(os.fsencode, words)))
    except (ValueError, RuntimeError, OSError) as error:
        print(f"bucklemap: {error}", file=sys.stderr)
        # A library's half-written file may fail once more as it is collected.
        sys.unraisablehook = lambda _: None
        if isinstance(error, _core.Interrupted):
            return 130
        return 2 if isinstance(error, ValueError) else 1
    except ModuleNotFoundError as error:
        print(f"bucklemap: {missing_package(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def missing_package(error: ModuleNotFoundError) -> str:
    """A quick build lacks the packages that a first chart does not need."""
    return (
        f"this needs the Python package {error.name}. Install it with pip or, in a checkout, "
        "run scripts/build.sh."
    )


def main() -> int:
    """This is the command that pip installs. Only the program beside the package has MPI."""
    if sys.argv[1:2] == ["sweep"]:
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execv(os.path.join(os.path.dirname(__file__), "bucklemap"), ["bucklemap", *sys.argv[1:]])
    return run(sys.argv[1:])
