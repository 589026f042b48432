"""Prints the path of the newest CPython 3 on this machine, from PATH and pyenv; nothing if this one is it."""

import os
import re
import subprocess
import sys
from pathlib import Path


def version_of(program):
    """Empty for a program that does not run, as pyenv's shims for inactive versions do not."""
    found = subprocess.run([program, "--version"], capture_output=True, text=True)
    match = re.fullmatch(r"Python (3)\.(\d+)\.\d+\s*", found.stdout)
    return tuple(map(int, match.groups())) if match else ()


def main():
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/3.*/bin")]
    programs = [path for folder in folders for path in folder.glob("python3.*") if path.suffix[1:].isdigit()]
    version, newest = max(((version_of(path), path) for path in programs), default=((), None))
    if version > sys.version_info[:2]:
        print(newest)


if __name__ == "__main__":
    main()
