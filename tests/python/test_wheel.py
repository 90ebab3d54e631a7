import os
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from helpers import BUILD, ROOT, SMALL, execute


@pytest.mark.unsanitized
def test_a_wheel_sweeps_and_charts_in_a_clean_environment():
    # With the compiler and flags of the checkout's build, ccache has most of the objects already.
    cache = (BUILD / "CMakeCache.txt").read_text()
    strict = "ON" if "BUCKLEMAP_WERROR:BOOL=ON" in cache else "OFF"
    options = [f"-Ccmake.define.BUCKLEMAP_WERROR={strict}", "-Ccmake.define.BUCKLEMAP_CUDA=OFF"]
    build = os.environ | {"CXX": re.search(r"^CMAKE_CXX_COMPILER:\w+=(.*)", cache, re.M)[1]}
    # Beside that build, because ccache takes the path of the sources as relative to it.
    with TemporaryDirectory(prefix=".wheel", dir=BUILD.parent) as folder:
        options.append(f"-Cbuild-dir={folder}")
        execute(sys.executable, "-m", "pip", "wheel", "--no-deps", *options, ROOT, env=build)
    (wheel,) = Path().glob("bucklemap-*.whl")
    execute(sys.executable, "-m", "venv", "--without-pip", "clean")
    execute(
        sys.executable,
        "-m",
        "pip",
        "--python",
        "clean/bin/python",
        "install",
        "--no-compile",
        wheel,
    )

    clean = {"PATH": f"{Path('clean/bin').resolve()}:/usr/bin:/bin", "HOME": os.getcwd()}
    Path("small.toml").write_text(SMALL)
    execute("bucklemap", "sweep", "small.toml", "-o", "out.h5", env=clean)
    execute("bucklemap", "chart", "out.h5", "-o", "out.png", env=clean)
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    script = "import bucklemap as b; print(b.__file__, b.solve(alpha=1, eta=0, gamma=50).mode)"
    location, mode = execute("python", "-c", script, env=clean).stdout.split()
    assert Path(location).is_relative_to(Path("clean").resolve())
    assert Path(location).with_name("py.typed").exists()
    assert mode == "flexural"
