"""How much memory this process may use."""

from __future__ import annotations

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def usable_bytes() -> int:
    """The machine's memory, or the limit of this process, its job or its container if lower."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for path in _limit_files():
        with suppress(OSError, ValueError):  # there is no such file, or it says "max"
            limits.append(int(path.read_text()))
    return min(limit for limit in limits if limit > 0)


def _limit_files() -> Iterator[Path]:
    """Those of the process's control group and of all groups above it, in versions 2 and 1.

    A container may have its own group mounted as the root, while the list gives the host's path
    to it. So the path is also tried without its first folders.
    """
    lines = ["0::/", "0:memory:/"]
    with suppress(OSError):
        lines += os.fsdecode(_OWN_GROUPS.read_bytes()).splitlines()
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            root, folders = _GROUPS / controllers, Path(group).parts[1:]
            while folders and not root.joinpath(*folders).is_dir():
                folders = folders[1:]
            yield from (root.joinpath(*folders[:i], name) for i in range(len(folders) + 1))
