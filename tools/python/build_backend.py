"""Builds the wheel and the source archive (PEP 517). It needs no Python package, so pip works with no network.

CMAKE_ARGS in the environment gives CMake further options.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ("CMakeLists.txt LICENSE README.md pyproject.toml "
           "cmake config doc examples galaxies runtime stars tests tools universes").split()
LITTER = {"__pycache__", "node_modules", ".mypy_cache"}


def _find(pattern: str, file: str) -> str:
    match = re.search(pattern, (ROOT / file).read_text(encoding="utf-8"), re.MULTILINE)
    if not match:
        raise RuntimeError(f"{file} has nothing like {pattern}")
    return match[1]


def _project(key: str) -> str:
    """A string of pyproject.toml. Python reads TOML only from 3.11 on."""
    return _find(rf'^{key} = "(.*)"$', "pyproject.toml")


VERSION = _find(r"^project\(Orrery VERSION (\S+)", "CMakeLists.txt")
STEM = f"{_project('name')}-{VERSION}"
# The library is loaded through ctypes, so the wheel depends on the platform but not on Python's release.
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def _metadata() -> bytes:
    headers = {"Metadata-Version": "2.1", "Name": _project("name"), "Version": VERSION,
               "Summary": _project("description"), "Requires-Python": _project("requires-python"),
               "License": _project("license"), "Description-Content-Type": "text/markdown"}
    head = "".join(f"{name}: {value}\n" for name, value in headers.items())
    return f"{head}\n".encode() + (ROOT / _project("readme")).read_bytes()


def _files_under(path: Path) -> Iterator[Path]:
    """Follows symbolic links."""
    if not path.is_dir():
        yield path
    elif path.name not in LITTER:
        for child in sorted(path.iterdir()):
            yield from _files_under(child)


def _compile(build: Path) -> None:
    advice = "Orrery needs CMake, a C compiler and some libraries; on Debian or Ubuntu, `tools/setup build` gets them"
    if not shutil.which("cmake"):
        raise SystemExit(f"error: there is no cmake. {advice}")
    options = ["-DORRERY_TESTS=OFF", "-DORRERY_MPI=OFF", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    for arguments in (["-S", str(ROOT), "-B", str(build), *options],
                      ["--build", str(build), "--target", "orrery_library", "--parallel", jobs]):
        if subprocess.run(["cmake", *arguments]).returncode != 0:
            raise SystemExit(f"error: CMake failed; see above. {advice}")


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        _compile(Path(build))
        top = Path(build, "python")
        files = {file.relative_to(top).as_posix(): file.read_bytes() for file in _files_under(top)}
    info = f"{STEM}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: orrery\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode()
    files[f"{info}/RECORD"] = ("".join(map(_record, files, files.values())) + f"{info}/RECORD,,\n").encode()
    name = f"{STEM}-{TAG}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            for file in _files_under(ROOT / source):
                archive.add(file, f"{STEM}/{file.relative_to(ROOT)}")
        metadata = _metadata()
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return name
