import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from browser import chromium, explorer, settle
from helpers import BUILD, ROOT, SMALL, execute

#: What a manylinux wheel, such as NumPy's, may expect of any system.
MANYLINUX = r"lib(c|m|dl|rt|pthread|util|resolv|z|gcc_s|stdc\+\+)\.so\.\d+"
BESIDE_OTHER_HDF5 = """
import h5py, netCDF4, bucklemap
with h5py.File("out.h5") as first, netCDF4.Dataset("out.h5") as second:
    data = bucklemap.sweep("small.toml", "again.h5")
    assert (data.k == first["k"][:]).all() and (data.k == second["k"][:]).all()
print(bucklemap.solve(alpha=1, eta=0, gamma=50).mode)
"""


def make_wheel():
    # With the compiler and flags of the checkout's build, ccache has most of the objects already.
    cache = (BUILD / "CMakeCache.txt").read_text()
    strict = "ON" if "BUCKLEMAP_WERROR:BOOL=ON" in cache else "OFF"
    options = [f"-Ccmake.define.BUCKLEMAP_WERROR={strict}", "-Ccmake.define.BUCKLEMAP_CUDA=OFF"]
    compiler = re.search(r"^CMAKE_CXX_COMPILER:\w+=(.*)", cache, re.M)[1]
    # As for a user who is not root.
    path = ":".join(folder for folder in os.get_exec_path() if "sbin" not in folder)
    settings = {"CXX": compiler, "BUCKLEMAP_DIST": "dist", "PATH": path}
    execute(ROOT / "scripts/wheel.sh", *options, env=os.environ | settings)
    (wheel,) = Path("dist").iterdir()
    return wheel


def make_root_with_python(root):
    """Returns the interpreter's path in it."""
    python, library = Path(sys.executable).resolve(), Path(sysconfig.get_path("stdlib"))
    unused = shutil.ignore_patterns("site-packages", "dist-packages", "test", "*.opt-?.pyc", "*.a")
    shutil.copytree(library, root / library.relative_to("/"), ignore=unused)
    loaded = execute("ldd", python, *library.glob("lib-dynload/*.so")).stdout
    usual = re.findall(rf"=> (\S+/{MANYLINUX})$", execute("/sbin/ldconfig", "-p").stdout, re.M)
    for path in {str(python), *re.findall(r"(/\S+) \(0x", loaded), *(path for path, _ in usual)}:
        (root / path[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, root / path[1:])
    for folder in ("tmp", "dev", "proc"):
        (root / folder).mkdir(exist_ok=True)
    return python


@pytest.fixture
def root(tmp_path):
    """It is large, so it is not kept."""
    yield tmp_path / "root"
    shutil.rmtree(tmp_path / "root", ignore_errors=True)


@pytest.mark.unsanitized
def test_the_wheel_works_in_a_root_that_has_only_python(root):
    unshare = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run([*unshare, "true"], check=False).returncode:
        pytest.skip("it needs user namespaces")
    wheel = make_wheel()
    assert "manylinux" in wheel.name
    python = make_root_with_python(root)
    execute(sys.executable, "-m", "pip", "download", "--dest", root / "wheels", wheel, "netCDF4")
    enter = Path("enter").resolve()
    enter.write_text(f"""#!/bin/sh
exec {" ".join(unshare)} sh -ec '
mount --rbind /dev "$0/dev"; mount --rbind /proc "$0/proc"
exec env -i PATH=/env/bin HOME=/tmp /usr/sbin/chroot "$0" "$@"' "{root}" "$@"
""")
    enter.chmod(0o700)

    execute(enter, python, "-m", "venv", "--without-pip", "/env")
    shutil.copytree(Path(sysconfig.get_path("purelib"), "pip"), root / "tools/pip")
    offline = ["--no-index", "--find-links=/wheels", "--no-compile"]
    execute(enter, "python", "/tools/pip", "install", *offline, "bucklemap", "netCDF4")
    (package,) = root.glob("env/lib/*/site-packages/bucklemap")
    assert (package / "py.typed").exists()
    notices = (package / "THIRD_PARTY.txt").read_text()
    covered = " ".join(re.findall(r"^==> (.*) <==$", notices, re.M))
    for library in ("hdf5", "eigen", "xsimd", "cli11", "boost", "nanobind", "robin_map"):
        assert library in covered
    assert "NVIDIA" in notices or not (BUILD / "ptxrun").exists()
    assert not list(package.parent.glob("bucklemap.libs/*mpi*"))

    (root / "small.toml").write_text(SMALL)
    execute(enter, "bucklemap", "sweep", "small.toml", "-o", "out.h5")
    execute(enter, "bucklemap", "chart", "out.h5", "-o", "out.png")
    assert (root / "out.png").read_bytes().startswith(b"\x89PNG")
    assert execute(enter, "python", "-c", BESIDE_OTHER_HDF5).stdout == "flexural\n"
    with explorer("out.h5", program=[enter, "bucklemap"]) as address, chromium() as browser:
        page = browser.new_page()
        page.goto(address)
        settle(page)
        assert "flexural" in page.inner_text("#legend")
