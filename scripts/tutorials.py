"""Follows a tutorial of the manual as a reader would, word for word."""

import os
import re
import subprocess
import sys
from pathlib import Path

from pages import ROOT

TUTORIALS = sorted(ROOT.glob("docs/tutorials/*.md"))
#: With the name of the file, if the text before it says to save it as one.
BLOCK = re.compile(r"(?:as `([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def _check_output(shown: str, printed: str) -> None:
    """Each line that is shown must start a printed one, in order. Dots stand for any text."""
    lines = iter(printed.splitlines())
    for line in shown.splitlines():
        pattern = ".*".join(map(re.escape, line.split("...")))
        if not any(re.match(pattern, each) for each in lines):
            raise ValueError(f"the tutorial shows {line!r}, and the command printed:\n{printed}")


def follow(page: Path, folder: Path, build: Path) -> None:
    """In `folder`, with the program from `build`."""
    path = os.pathsep.join([str(build), str(Path(sys.executable).parent), os.environ["PATH"]])

    def run(*command: str) -> str:
        done = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | {"PATH": path, "MPLBACKEND": "agg"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            raise ValueError(f"{command[-1]} failed:\n{done.stdout}")
        return done.stdout

    printed, python = "", ""
    for name, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            (folder / name).write_text(text, encoding="utf-8")
        elif language == "sh":
            printed = run("bash", "-eo", "pipefail", "-c", text)
        elif language == "text":
            _check_output(text, printed)
        elif language == "python":
            python += text
        else:
            raise ValueError(f"{page.name} has a block of {language}, which nothing would run.")
    run("python", "-c", python)


def pictures_of(page: Path) -> list[str]:
    """Its commands make each of them."""
    return re.findall(r"\]\(\.\./images/([\w.]+)\)", page.read_text(encoding="utf-8"))
