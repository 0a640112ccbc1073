"""Compiles the preload library, once for each version of its sources."""

import functools
import hashlib
import os
import shutil
import subprocess
from pathlib import Path

from testbed.bootstrap.cache import cache_folder

_HERE = Path(__file__).parent
_FLAGS = ("-O2", "-shared", "-fPIC", "-pthread", "-Wall", "-fno-delete-null-pointer-checks")


@functools.cache
def library() -> Path:
    sources = sorted(_HERE.glob("*.[ch]"))
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:16]
    built = cache_folder() / "emulated-pi" / f"{digest}.so"
    if not built.exists():
        if not shutil.which("cc"):
            raise RuntimeError("the emulated Pi needs a C compiler; install gcc and libc6-dev")
        built.parent.mkdir(parents=True, exist_ok=True)
        partial = built.with_suffix(f".{os.getpid()}")
        units = [source for source in sources if source.suffix == ".c"]
        subprocess.run(["cc", *_FLAGS, "-o", partial, *units, "-ldl"], check=True)
        partial.replace(built)
    return built
