"""Builds the package for pip, as PEP 517 asks, with the standard library alone."""
import base64
import hashlib
import io
import re
import tarfile
import zipfile
from pathlib import Path

VERSION = re.search(r'__version__ = "(.*)"', Path("glint/__init__.py").read_text("utf-8"))[1]
STEM = f"glint-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: glint
Version: {VERSION}
Summary: Integrates ordinary differential equations with general linear methods
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
""".encode()
WHEEL = b"Wheel-Version: 1.0\nGenerator: glint\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def package_files(*others):
    paths = [*sorted(Path("glint").glob("*.py")), Path("glint/py.typed"), *map(Path, others)]
    return {path.as_posix(): path.read_bytes() for path in paths}


def record_line(name, content):
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    name, info = f"{STEM}-py3-none-any.whl", f"{STEM}.dist-info"
    files = {**package_files(), f"{info}/METADATA": METADATA, f"{info}/WHEEL": WHEEL}
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in {**files, f"{info}/RECORD": record}.items():
            wheel.writestr(path, content)
    return name


def build_sdist(sdist_directory, config_settings=None):
    name = f"{STEM}.tar.gz"
    files = {**package_files("backend.py", "pyproject.toml"), "PKG-INFO": METADATA}
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for path, content in files.items():
            member = tarfile.TarInfo(f"{STEM}/{path}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return name
