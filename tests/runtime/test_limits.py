import math

import pytest

from cndp_jax.runtime.limits import cpu_quota, memory_limit


def process_in(folder, groups, mounts, files):
    """A made-up /proc/self, with control groups mounted below `folder`."""
    lines = ["20 1 8:1 / / rw - ext4 /dev/root rw"]
    for root, place, kind, options in mounts:
        lines.append(f"30 20 0:25 {root} {folder / place} rw shared:9 - {kind} cgroup {options}")
    for name, text in (files | {"cgroup": groups, "mountinfo": "\n".join(lines)}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f"{text}\n")
    return folder


def test_version_2_takes_the_tightest_limit_above_the_task(tmp_path):
    files = {
        "v2/slurm/memory.max": 64 * 10**9,
        "v2/slurm/job_7/memory.max": 8 * 10**9,
        "v2/slurm/job_7/cpu.max": "350000 100000",
        "v2/slurm/job_7/task_0/memory.max": "max",
        "v2/slurm/job_7/task_0/cpu.max": "max 100000",
        "v2/slurm/job_8/memory.max": 1,
    }
    process = process_in(tmp_path, "0::/slurm/job_7/task_0", [("/", "v2", "cgroup2", "rw")], files)
    assert (memory_limit(process), cpu_quota(process)) == (8e9, 3.5)


@pytest.mark.parametrize(("root", "job"), [("/", "/slurm/job_7"), ("/slurm/job_7", "")])
def test_version_1_on_a_host_and_in_a_container(tmp_path, root, job):
    files = {
        f"memory{job}/memory.limit_in_bytes": 4 * 10**9,
        f"memory{job}/step/memory.limit_in_bytes": 2**63 - 4096,
        f"cpu{job}/cpu.cfs_quota_us": 200000,
        f"cpu{job}/cpu.cfs_period_us": 100000,
        f"cpu{job}/step/cpu.cfs_quota_us": -1,
        f"cpu{job}/step/cpu.cfs_period_us": 100000,
    }
    mounts = [(root, "memory", "cgroup", "rw,memory"), (root, "cpu", "cgroup", "rw,cpu,cpuacct")]
    groups = "4:memory:/slurm/job_7/step\n3:cpu,cpuacct:/slurm/job_7/step\n0::/"
    process = process_in(tmp_path, groups, mounts, files)
    assert (memory_limit(process), cpu_quota(process)) == (4e9, 2)


def test_without_control_groups_there_is_no_limit(tmp_path):
    assert memory_limit(tmp_path) == cpu_quota(tmp_path) == math.inf
