"""How many cores this process may really use."""

import os
from pathlib import Path


def cpu_quota(cgroups: Path = Path("/sys/fs/cgroup"), membership: Path = Path("/proc/self/cgroup")) -> float | None:
    """The tightest CPU limit of this process's control groups, in cores."""
    own = (line.removeprefix("0::/") for line in _words(membership) if line.startswith("0::/"))
    group = Path(next(own, ""))
    limits = [_words(cgroups / folder / "cpu.max") for folder in (group, *group.parents)]
    limits.append(_words(cgroups / "cpu/cpu.cfs_quota_us") + _words(cgroups / "cpu/cpu.cfs_period_us"))
    return min(
        (int(limit[0]) / int(limit[1]) for limit in limits if len(limit) == 2 and limit[0].isdigit()), default=None
    )


def allowed_cpus() -> list[int]:
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else list(range(os.cpu_count() or 1))


def usable_cores() -> int:
    cpus = len(allowed_cpus())
    return max(1, min(cpus, int(cpu_quota() or cpus)))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
