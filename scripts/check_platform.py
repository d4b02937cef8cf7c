"""Says, before anything is installed, if the pinned dependencies have no wheels here. It must run on Python 3.6."""

import platform
import sys

SUPPORTED = (
    "CPython 3.11 to 3.14, on Linux with glibc 2.28 or later (x86-64 or ARM64) or on macOS 15 or later (Apple silicon)"
)


def _at_least(version: str, least: "tuple[int, ...]") -> bool:
    return tuple(int(part) for part in version.split(".") if part.isdigit()) >= least


def misfit() -> str:
    """What has no wheels and what to do about it, or nothing."""
    python, system, machine = platform.python_version_tuple(), platform.system(), platform.machine()
    if platform.python_implementation() != "CPython" or not (3, 11) <= (int(python[0]), int(python[1])) <= (3, 14):
        name = f"{platform.python_implementation()} {platform.python_version()}"
        return f"{name}. Choose another, as in `make PYTHON=python3.13`"
    if system == "Linux" and machine in ("x86_64", "aarch64"):
        library, version = platform.libc_ver()
        fits, name = library == "glibc" and _at_least(version, (2, 28)), f"Linux with {library or 'musl'} {version}"
    elif system == "Darwin" and machine == "arm64":
        fits, name = _at_least(platform.mac_ver()[0], (15,)), f"macOS {platform.mac_ver()[0]}"
    else:
        fits, name = False, f"{system} on {machine}"
    return "" if fits else f"{name.strip()}. Use a container, or WSL on Windows"


if __name__ == "__main__" and misfit():
    sys.exit(f"Shopplan's dependencies have wheels for {SUPPORTED}.\nThis is {misfit()}, or try with `make CHECK=no`.")
