"""The memory limits of control groups, in trees laid out as Slurm, systemd and Docker do."""

import pytest

from sage_ehrhart_rational._session import memory

V1, V2, NONE_V1 = "memory.limit_in_bytes", "memory.max", 2**63 - 4096
TREES = {
    "the job above the step": (
        "0::/slurm/job_7/step_0",
        {f"slurm/{V2}": 9000, f"slurm/job_7/{V2}": 5000, f"slurm/job_7/step_0/{V2}": "max"},
    ),
    "not another's group": ("0::/a:b.scope", {f"a:b.scope/{V2}": 5000, f"c.scope/{V2}": 10}),
    "version 1": (
        "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n1:name=systemd:/other\n0::/",
        {f"memory/{V1}": NONE_V1, f"memory/slurm/job_7/{V1}": 5000, f"memory/other/{V1}": 10},
    ),
    "a container": ("4:memory:/docker/f00", {f"memory/{V1}": 5000}),
    "a job in a container": ("0::/docker/f00/job", {V2: 9000, f"job/{V2}": 5000}),
    "no list of groups": (None, {V2: 5000}),
}


@pytest.mark.parametrize("name", TREES)
def test_the_least_limit_on_the_path_counts(name, tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path / "groups")
    own, limits = TREES[name]
    if own:
        (tmp_path / "own").write_text(f"{own}\n")
    assert memory.usable_bytes() > 10**8
    for file, limit in limits.items():
        path = tmp_path / "groups" / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{limit}\n")
    assert memory.usable_bytes() == 5000
