import re
from collections import Counter
from pathlib import Path

from checks.check_includes import faults
from helpers import ROOT


def test_the_include_check_names_what_goes_the_wrong_way():
    for name, text in {
        "host/limits/fine.cpp": '#include "host/file/layout.hpp"\n#include <bucklemap/sweep.hpp>',
        "host/file/back.cpp": '#include <vector>\n#include "host/run/sweep/resumable_file.hpp"',
        "host/novel/unplaced.hpp": "",
        "include/bucklemap/leak.hpp": "#include <bucklemap/detail/kernel.hpp>",
    }.items():
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(text)
    assert [fault.split(": ")[0] for fault in faults(Path())] == [
        "host/file/back.cpp:2",
        "host/novel/unplaced.hpp",
        "include/bucklemap/leak.hpp:1",
    ]


def test_the_code_cites_the_equations_that_the_theory_numbers():
    numbered = re.findall(r"^ {4}.* \((\d+\.\d+)\)$", (ROOT / "docs/theory.md").read_text(), re.M)
    sources = [*(ROOT / "include").rglob("*.hpp"), *(ROOT / "host/ritz").rglob("*pp")]
    code = "".join(path.read_text() for path in sources)
    comments = " ".join(re.findall(r"//+ (.*)", code))
    assert len(numbered) == len(set(numbered)) > 20
    assert set(re.findall(r"\((\d+\.\d+)\)", comments)) == set(numbered)


def test_no_folder_of_source_is_a_heap():
    tops = ("include", "kernels", "host", "python", "scripts", "tests")
    sources = (path for top in tops for path in (ROOT / top).rglob("*"))
    counts = Counter(
        path.parent for path in sources if path.suffix in (".cpp", ".hpp", ".py", ".sh")
    )
    assert {folder: count for folder, count in counts.items() if count > 20} == {}
