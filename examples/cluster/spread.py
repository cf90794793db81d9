"""Spreads the search of a Curry executable over a Dask cluster.

    curryc build Queens.curry -e 'queens 12' -o queens
    python spread.py ./queens --count

A task searches below one path, for a budget of forks, and returns what it found and the paths
that remain. Those become tasks in turn. A task has no effects, so Dask may run it again.
"""

from __future__ import annotations

import argparse
import contextlib
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from distributed import Client, Future, LocalCluster, Worker, WorkerPlugin, as_completed, get_worker

NO_VALUE = 3
LOOPBACK = "127.0.0.1"


class SearchError(Exception):
    """The program stopped, or printed what cannot be summed."""


@dataclass(frozen=True)
class Piece:
    """What one task found."""

    lines: bytes
    count: int
    total: Fraction
    leftovers: list[str]


def main() -> int:
    options = parse_arguments()
    try:
        program = options.program.read_bytes()
        with connect(options.scheduler, options.workers) as client:
            count, total = 0, Fraction()
            for piece in spread(client, program, options.budget, options.mode):
                sys.stdout.buffer.write(piece.lines)
                sys.stdout.flush()
                count, total = count + piece.count, total + piece.total
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (OSError, SearchError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    if options.mode == "count":
        print(count)
    elif options.mode == "sum":
        print(shown(total))
    return NO_VALUE if options.mode == "list" and count == 0 else 0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Spread the search of a Curry executable.")
    parser.add_argument("program", type=Path, help="made by `curryc build FILE -e GOAL`")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="default: start a local cluster")
    where.add_argument("--workers", type=positive, help="for the local cluster; default: all cores")
    parser.add_argument("--budget", type=positive, default=2_000_000, help="forks for each task")
    what = parser.add_mutually_exclusive_group()
    for mode in ("list", "count", "sum"):
        what.add_argument(
            f"--{mode}", dest="mode", action="store_const", const=mode, help=f"{mode} the values"
        )
    parser.set_defaults(mode="list")
    return parser.parse_args()


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


@contextlib.contextmanager
def connect(scheduler: str | None, workers: int | None) -> Iterator[Client]:
    if scheduler is not None:
        with Client(scheduler) as client:
            yield client
        return
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=f"{LOOPBACK}:0",
            worker_dashboard_address=f"{LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def spread(client: Client, program: bytes, budget: int, mode: str) -> Iterator[Piece]:
    """Yields pieces until they cover the tree, each part of it once."""
    name = f"curry-{hashlib.sha256(program).hexdigest()}"
    client.register_plugin(Install(name, program), name=name)

    def submit(path: str) -> Future[Piece]:
        # A short path promises a big subtree, which should start early.
        task: Future[Piece] = client.submit(
            search, name, path, budget, mode, pure=False, retries=2, priority=-len(path)
        )
        return task

    tasks = as_completed([submit("")])
    submitted, values, reported = 1, 0, time.monotonic()
    for finished, task in enumerate(tasks, start=1):
        piece: Piece = task.result()
        tasks.update([submit(path) for path in piece.leftovers])
        submitted, values = submitted + len(piece.leftovers), values + piece.count
        yield piece
        if finished == submitted or time.monotonic() > reported + 1:
            reported = time.monotonic()
            end = "\r" if sys.stderr.isatty() and finished < submitted else "\n"
            print(f"{finished} of {submitted} tasks, {values} values", end=end, file=sys.stderr)


class Install(WorkerPlugin):
    """Puts the executable on every worker, also on those that join later."""

    idempotent = True

    def __init__(self, name: str, program: bytes) -> None:
        self.name, self.program = name, program

    def setup(self, worker: Worker) -> None:
        target = Path(worker.local_directory, self.name)
        target.write_bytes(self.program)
        target.chmod(0o700)


def search(name: str, path: str, budget: int, mode: str) -> Piece:
    """Runs on a worker. The path goes in a file, since it may be too long for an argument."""
    home = Path(get_worker().local_directory)
    with tempfile.TemporaryDirectory(dir=home) as folder:
        paths = Path(folder, "paths")
        paths.write_text(f"{path}\n")
        flags = ["--resume", str(paths), "--budget", str(budget), "--leftover", str(paths)]
        run = subprocess.run(
            [str(home / name), *flags], stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
        if run.returncode not in (0, NO_VALUE):
            message = run.stderr.decode(errors="replace").strip().removeprefix("error: ")
            raise SearchError(message or f"the program ended with status {run.returncode}")
        leftovers = paths.read_text().splitlines()
    if path in leftovers:
        raise SearchError("the program does not search: build it with `-e GOAL`")
    total = sum(map(number, run.stdout.splitlines()), Fraction()) if mode == "sum" else Fraction()
    return Piece(run.stdout if mode == "list" else b"", run.stdout.count(b"\n"), total, leftovers)


def number(line: bytes) -> Fraction:
    """Exact, so that a sum does not depend on the order in which tasks end."""
    text = line.decode(errors="replace")
    above, slash, below = text.partition("/")
    try:
        # Unlike `int`, `Decimal` reads and writes any number of digits.
        return Fraction(Decimal(above)) / Fraction(Decimal(below if slash else 1))
    except (ArithmeticError, ValueError):
        raise SearchError(f"cannot sum the value {text}, which is not a finite number") from None


def shown(total: Fraction) -> str:
    if total.denominator != 1 and abs(total) <= sys.float_info.max:
        return str(float(total))
    return str(Decimal(round(total)))


if __name__ == "__main__":
    sys.exit(main())
