"""Writes the Python reference page from the package's signatures and docstrings."""

import inspect
import sys
from pathlib import Path
from types import ModuleType

import bucklemap
from pages import ROOT, fill_page


def entries(module: ModuleType) -> str:
    parts = []
    for name in module.__all__:
        member = getattr(module, name)
        if getattr(member, "__name__", "") != name:
            continue
        call = ""
        if inspect.isfunction(member):
            parameters = inspect.signature(member).parameters.values()
            bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
            call = f"    {module.__name__}.{name}{bare}\n\n"
        description = (inspect.getdoc(member) or "").partition("\n\n>>>")[0]
        parts.append(f"### `{name}`\n\n{call}{description}")
    return "\n\n".join(parts)


if __name__ == "__main__":
    page = ROOT / "docs/python-reference.md"
    parts = {"package": entries(bucklemap), "charts": entries(bucklemap.charts)}
    fill_page(page, Path(sys.argv[1]) if sys.argv[1:] else page, parts)
