#!/usr/bin/env python3
"""Times the programs of programs.tsv beside `ghc -O2` on the same file, which must be on the PATH.

usage: compare.py CURRYC [RUNS [PROGRAM...]]

Times are CPU seconds, the median of RUNS runs in turn. Builds are timed once. A program that is not
Haskell is timed alone.
"""

import csv
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent


def measure(command, answer=None):
    """The CPU seconds and the peak megabytes of a command and of all that it starts."""
    child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    output = child.stdout.read().strip()
    _, child.returncode, usage = os.wait4(child.pid, 0)
    if child.returncode != 0 or answer not in (None, output):
        sys.exit(f"{command} ended with status {child.returncode} and printed {output!r}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def compare(row, curryc, runs, scratch):
    """Prints a row, and returns our time over GHC's."""
    name, source = row["program"], HERE / f"{row['program']}.curry"
    ours, theirs = scratch / name, scratch / f"{name}-ghc"
    builds = {ours: [curryc, "build", source, "-o", ours]}
    if row["haskell"] == "yes":
        builds[theirs] = [
            "ghc",
            "-O2",
            "-v0",
            "-x",
            "hs",
            source,
            "-outputdir",
            f"{theirs}.d",
            "-o",
            theirs,
        ]
    built = [measure(command)[0] for command in builds.values()]
    rounds = [
        [measure([program, row["size"]], row["answer"]) for program in builds] for _ in range(runs)
    ]
    medians = [sorted(column)[runs // 2] for column in zip(*rounds)]
    cells = [
        f"{seconds:6.2f} s {size:5.0f} MB, built in {build:4.1f} s"
        for (seconds, size), build in zip(medians, built)
    ]
    ratio = medians[0][0] / medians[1][0] if theirs in builds else None
    print(f"{name:14}" + "   GHC ".join(cells) + (f"   {ratio:.2f}" if ratio else ""), flush=True)
    return ratio


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    runs, wanted = int(sys.argv[2]) if len(sys.argv) > 2 else 5, sys.argv[3:]
    with open(HERE / "programs.tsv", newline="") as table, tempfile.TemporaryDirectory() as scratch:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if not wanted or row["program"] in wanted
        ]
        ratios = [
            ratio for row in rows if (ratio := compare(row, sys.argv[1], runs, Path(scratch)))
        ]
    if ratios:
        print(
            f"time over GHC's: mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}"
        )


if __name__ == "__main__":
    main()
