#!/usr/bin/env python3
"""Times each model beside the same one in ProbLog and in WebPPL, which must be on the PATH.

usage: compare.py CURRYC [RUNS]

Times are CPU seconds, the median of RUNS runs in turn. A peer's time at size 1 is taken off as its
start-up; ours stays in. In the peers' files, SIZE stands for the size.
"""

import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

HERE = Path(__file__).resolve().parent
SUFFIXES = {"problog": "pl", "webppl": "wppl"}


def two_bs(n):
    without, longer = 1, 2
    for _ in range(n):
        without, longer = longer, without + longer
    return 1 - Fraction(without, 2**n)


def santa(n):
    return 1 - sum((-1) ** k / math.factorial(k) for k in range(min(n, 30) + 1))


# The exact answer, and the sizes for ProbLog and for WebPPL: about the largest that take them seconds.
MODELS = {
    "AllSix": (lambda n: 6**-n, 5, 8),
    "FiveOrSix": (lambda n: 3**-n, 5, 8),
    "Palindrome": (lambda n: 2 ** -(n // 2), 11, 19),
    "TwoBs": (two_bs, 11, 19),
    "Santa": (santa, 5, 9),
    "TwoBs.tuned": (two_bs, 2000, 100000),
    "Santa.tuned": (santa, 2000, 100000),
}


def seconds(command, answer):
    child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    output = child.stdout.read().strip()
    _, child.returncode, usage = os.wait4(child.pid, 0)
    number = re.search(r"\d[\d.]*(e-?\d+)?$", output)
    if answer is not None and not (number and math.isclose(float(number[0]), answer, rel_tol=1e-6)):
        sys.exit(f"{command} printed {output!r}, not {float(answer)}")
    return usage.ru_utime + usage.ru_stime


def peer_command(scratch, model, peer, size):
    name = f"{model}.{SUFFIXES[peer]}"
    path = scratch / f"{size}-{name}"
    path.write_text((HERE / name).read_text().replace("SIZE", str(size)))
    return [peer, path]


def compare(curryc, runs, scratch):
    print(f"{'model':13}{'size':>7}{'curryc':>10}  {'peer':8}{'':9}{'lead':>7}")
    for model, (exact, *sizes) in MODELS.items():
        program = scratch / model
        subprocess.run([curryc, "build", HERE / f"{model}.curry", "-o", program], check=True)
        seconds([program, "8"], exact(8))
        for peer, size in zip(SUFFIXES, sizes):
            jobs = [
                ([program, str(size)], exact(size)),
                (peer_command(scratch, model, peer, size), exact(size)),
                (peer_command(scratch, model, peer, 1), None),
            ]
            rounds = [[seconds(*job) for job in jobs] for _ in range(runs)]
            ours, theirs, start_up = map(statistics.median, zip(*rounds))
            work = theirs - start_up
            print(
                f"{model:13}{size:7}{ours:8.3f} s  {peer:8}{work:7.2f} s{work / ours:7.1f}",
                flush=True,
            )


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        compare(sys.argv[1], int(sys.argv[2]) if len(sys.argv) == 3 else 3, Path(folder))
