"""Runs commands, checks what they print, and tells what they cost."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Job:
    command: Command
    accepts: Callable[[str], bool] = lambda output: True


@dataclass(frozen=True, order=True)
class Cost:
    """Of a command and of all that it starts."""

    seconds: float
    """Processor time."""
    wall_seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:8.3f} s{self.megabytes:6.0f} MB"


def once(job: Job) -> Cost:
    """Ends the script if the command is missing, fails or prints a wrong answer."""
    start = time.perf_counter()
    try:
        child = subprocess.Popen(job.command, stdout=subprocess.PIPE, text=True)
    except OSError as error:
        sys.exit(f"cannot start {job.command[0]}: {error.strerror}")
    assert child.stdout is not None
    with child.stdout:
        output = child.stdout.read().strip()
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0 or not job.accepts(output):
        shown = " ".join(map(str, job.command))
        sys.exit(f"`{shown}` ended with status {child.returncode} and printed {output[:200]!r}")
    seconds = usage.ru_utime + usage.ru_stime
    return Cost(seconds, time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def in_turn(runs: int, *jobs: Job) -> list[Cost]:
    """The median run of each job. They take turns, so that a drifting machine hits all alike."""
    rounds = [[once(job) for job in jobs] for _ in range(runs)]
    return [sorted(costs)[runs // 2] for costs in zip(*rounds, strict=True)]
