"""Builds the wheel, with a self-contained command inside it.

This is a PEP 517 backend of our own, since it then needs only the standard library and the .NET SDK, and no package index.
"""

from __future__ import annotations

import base64
import hashlib
import platform
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "python" / "src" / "phasefit"

# By .NET's name for a platform, the oldest system that its runtime is built for.
PLATFORM_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_12_0_arm64",
}


def version() -> str:
    [found] = re.findall(r"<Version>(.+)</Version>", (ROOT / "src" / "Directory.Build.props").read_text(encoding="utf-8"))
    return str(found)


def this_platform() -> str:
    system = {"linux": "linux", "win32": "win", "darwin": "osx"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    return system + "-" + {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)


def publish(runtime: str, folder: Path) -> None:
    """Compiles the command ahead of time, with its own copy of .NET."""
    if runtime not in PLATFORM_TAGS:
        raise SystemExit(f"There is no build for {runtime}. The platforms are {', '.join(PLATFORM_TAGS)}.")
    call = ["dotnet", "publish", str(ROOT / "src" / "Cli"), "--configuration", "Release", "--runtime", runtime,
            "--self-contained", "--output", str(folder), "--artifacts-path", str(ROOT / "artifacts" / "packaging"),
            "--verbosity", "quiet", "--disable-build-servers", "-p:PublishReadyToRun=true", "-p:RunAnalyzers=false",
            "-p:DebugType=none", "-p:PublishDocumentationFile=false", "-p:PublishReferencesDocumentationFiles=false"]
    try:
        subprocess.run(call, check=True)
    except FileNotFoundError:
        raise SystemExit("Building PhaseFit needs the .NET 10 SDK, and dotnet is not on the PATH. Install the SDK, or "
                         "install a built wheel, which needs none.") from None


def add_file(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    """The command may be run. Every file has the same date, so that equal builds are equal archives."""
    entry = zipfile.ZipInfo(name)
    entry.create_system = 3
    entry.external_attr = (0o100755 if Path(name).name in ("phasefit", "phasefit.exe") else 0o100644) << 16
    archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def files_in(folder: Path, prefix: str) -> dict[str, bytes]:
    return {f"{prefix}/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in sorted(folder.rglob("*"))
            if path.is_file() and "__pycache__" not in path.parts}


def write_wheel(runtime: str, command: Path, folder: Path) -> Path:
    """Packs the Python package and the published command into a folder."""
    tag, info = f"py3-none-{PLATFORM_TAGS[runtime]}", f"phasefit-{version()}.dist-info"
    files = files_in(PACKAGE, "phasefit") | files_in(command, "phasefit/command")
    files[f"{info}/METADATA"] = "\n".join([
        "Metadata-Version: 2.1", "Name: phasefit", f"Version: {version()}",
        "Summary: From recordings of oscillators to checked phase models.", "Requires-Python: >=3.9", "Requires-Dist: numpy",
        "Description-Content-Type: text/markdown", "", (ROOT / "docs" / "python.md").read_text(encoding="utf-8")]).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: phasefit\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nphasefit = phasefit.__main__:main\n"
    record = [f"{name},sha256={digest(content)},{len(content)}" for name, content in files.items()]
    files[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,", ""]).encode()

    wheel = folder / f"phasefit-{version()}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            add_file(archive, name, content)
    return wheel


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as command:
        publish(this_platform(), Path(command))
        return write_wheel(this_platform(), Path(command), Path(wheel_directory)).name


class UnsupportedOperation(Exception):
    """Tells a frontend to build the wheel straight from the source tree."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The wheel is built from the whole repository, so there is no source distribution.")
