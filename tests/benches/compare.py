#!/usr/bin/env python3
"""Times the programs in this folder beside a baseline in the same run, and checks their answers.

functional   beside `ghc -O2` on the same file
further      likewise
latency      the wall time of `check` and of `build`, beside `ghc -fno-code` and `ghc -O2`
large        the wall time of building 100 modules, beside `ghc -O2 -j2`
search       beside the recorded times of KiCS2 and PAKCS, scaled by this run's times of GHC
prolog       beside the same algorithm, compiled by GNU Prolog's `gplc`
rust         some of those, beside the same search written in Rust
constraints  beside GNU Prolog's finite-domain solver
tabling      beside SWI-Prolog's tables
probability  beside `problog` and `webppl`, whose start-up is taken off their times
inference    beside `problog`, whose start-up stays in
growth       beside themselves at a tenth of the size
interpreter  the functional programs under `--interpret`, beside themselves compiled
"""

import argparse
import csv
import math
import os
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from measure import Command, Job, in_turn, once
from networks import NETWORKS

HERE = Path(__file__).resolve().parent
NOT_HASKELL = {"further/Inference"}
PARTS = 100
PROLOG_MAIN = """
:- initialization((argument_value(1, Word), atom_codes(Word, Codes), number_codes(Size, Codes),
                   run(Size, Answer), write(Answer), nl, halt)).
"""
PROLOG_STACKS = {"GLOBALSZ": "1000000", "LOCALSZ": "200000", "TRAILSZ": "200000"}


@dataclass(frozen=True)
class Program:
    """A row of programs.tsv."""

    name: str
    size: str
    answer: str
    numbers: dict[str, float]
    """The other columns, without those that hold a dash."""

    @property
    def source(self) -> Path:
        return HERE / f"{self.name}.curry"

    def job(self, *command: str | Path) -> Job:
        return Job([*command, self.size], lambda output: output == self.answer)


@dataclass(frozen=True)
class Bench:
    curryc: str
    runs: int
    only: list[str]
    scratch: Path

    def wants(self, name: str) -> bool:
        return not self.only or Path(name).name in self.only

    def programs(self, folder: str = "") -> list[Program]:
        return [program for program in table(folder) if self.wants(program.name)]

    def target(self, source: Path, builder: str) -> Path:
        return self.scratch / f"{builder}-{source.parent.name}-{source.stem}"

    def build(self, source: Path) -> Job:
        return Job([self.curryc, "build", "-q", source, "-o", self.target(source, "curryc")])

    def ghc(self, source: Path, *flags: str) -> Job:
        target = self.target(source, "ghc")
        places: Command = ["-outputdir", f"{target}.d", "-o", target]
        return Job(["ghc", "-v0", *flags, "-x", "hs", source, *places])

    def ours(self, source: Path) -> Path:
        once(self.build(source))
        return self.target(source, "curryc")

    def haskell(self, source: Path) -> Path:
        once(self.ghc(source, "-O2"))
        return self.target(source, "ghc")

    def use_fresh_cache(self) -> None:
        """One that holds the runtime and no program."""
        os.environ["XDG_CACHE_HOME"] = str(self.scratch / "cache")
        first = self.scratch / "First.curry"
        first.write_text("main = return () :: IO ()\n")
        self.ours(first)


def table(folder: str) -> list[Program]:
    with open(HERE / "programs.tsv", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    programs = []
    for row in rows:
        name, size, answer = row.pop("program"), row.pop("size"), row.pop("answer")
        numbers = {column: float(cell) for column, cell in row.items() if cell != "-"}
        programs.append(Program(name, size, answer, numbers))
    return [program for program in programs if program.name.startswith(folder)]


def summarise(what: str, ratios: list[float]) -> None:
    if ratios:
        mean, least, most = geometric_mean(ratios), min(ratios), max(ratios)
        print(f"{what}: geometric mean {mean:.2f}, from {least:.2f} to {most:.2f}")


def beside(bench: Bench, peer: str, pairs: list[tuple[Program, Job, Job]]) -> None:
    ratios = []
    for program, *jobs in pairs:
        ours, theirs = in_turn(bench.runs, *jobs)
        ratios.append(ours.seconds / theirs.seconds)
        print(f"{program.name:26}{ours}   {peer}{theirs}{ratios[-1]:8.2f}", flush=True)
    summarise(f"time over {peer}", ratios)


def beside_ghc(bench: Bench, folder: str) -> None:
    pairs = []
    for program in bench.programs(folder):
        ours = program.job(bench.ours(program.source))
        if program.name in NOT_HASKELL:
            print(f"{program.name:26}{in_turn(bench.runs, ours)[0]}   not Haskell")
        else:
            pairs.append((program, ours, program.job(bench.haskell(program.source))))
    beside(bench, "GHC", pairs)


def interpreter(bench: Bench) -> None:
    pairs = []
    for program in bench.programs("functional"):
        interpreted = program.job(bench.curryc, "run", "--interpret", program.source, "--")
        pairs.append((program, interpreted, program.job(bench.ours(program.source))))
    beside(bench, "compiled", pairs)


def prolog(bench: Bench, folder: str) -> None:
    os.environ.update(PROLOG_STACKS)
    pairs = []
    for program in bench.programs(folder):
        peer = bench.target(program.source, "gplc")
        source = peer.with_suffix(".pl")
        source.write_text(program.source.with_suffix(".pl").read_text() + PROLOG_MAIN)
        once(Job(["gplc", "--no-top-level", source, "-o", peer]))
        pairs.append((program, program.job(bench.ours(program.source)), program.job(peer)))
    beside(bench, "GNU Prolog", pairs)


def tabling(bench: Bench) -> None:
    pairs = []
    for program in bench.programs("tabling"):
        goal = f"run({program.size}, Answer), print(Answer), nl"
        peer: Command = ["swipl", "-O", "-g", goal, "-t", "halt", program.source.with_suffix(".pl")]
        theirs = Job(peer, program.answer.__eq__)
        pairs.append((program, program.job(bench.ours(program.source)), theirs))
    beside(bench, "SWI-Prolog", pairs)


def rust(bench: Bench) -> None:
    pairs = []
    for program in bench.programs("prolog"):
        source, peer = program.source.with_suffix(".rs"), bench.target(program.source, "rustc")
        if source.exists():
            once(Job(["rustc", "--edition=2024", "-O", source, "-o", peer]))
            pairs.append((program, program.job(bench.ours(program.source)), program.job(peer)))
    beside(bench, "Rust", pairs)


def search(bench: Bench) -> None:
    scale = geometric_mean(
        in_turn(bench.runs, program.job(bench.haskell(program.source)))[0].seconds / recorded
        for program in table("functional")
        if (recorded := program.numbers.get("ghc_seconds"))
    )
    leads = []
    for program in bench.programs("search"):
        peers = (program.numbers.get(f"{peer}_seconds") for peer in ("kics2", "pakcs"))
        if best := min(filter(None, peers), default=None):
            (ours,) = in_turn(bench.runs, program.job(bench.ours(program.source)))
            leads.append(scale * best / ours.seconds)
            print(f"{program.name:26}{ours}   estimated lead{leads[-1]:6.0f}", flush=True)
    summarise("estimated lead over the faster of KiCS2 and PAKCS", leads)


def growth(bench: Bench) -> None:
    for program in bench.programs():
        if size := int(program.numbers.get("linear_from", 0)):
            built = bench.ours(program.source)
            small, large = in_turn(bench.runs, *(Job([built, str(n)]) for n in (size, 10 * size)))
            time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
            print(f"{program.name:26}from{size:9}   time x{time:.1f}   memory x{memory:.1f}")


def latency(bench: Bench) -> None:
    def wait_over(ours: Job, theirs: Job) -> float:
        return once(ours).wall_seconds / once(theirs).wall_seconds

    bench.use_fresh_cache()
    checks, builds = [], []
    for program in bench.programs("functional"):
        source = program.source
        check = Job([bench.curryc, "check", source])
        checks.append(wait_over(check, bench.ghc(source, "-fno-code")))
        builds.append(wait_over(bench.build(source), bench.ghc(source, "-O2")))
        print(f"{program.name:26}check {checks[-1]:.2f}   build {builds[-1]:.2f}", flush=True)
    summarise("check over `ghc -fno-code`", checks)
    summarise("build over `ghc -O2`", builds)


def large(bench: Bench) -> None:
    template = (HERE / "large/Part.template").read_text()
    parts = {f"Part{n}": template.replace("@N", str(n)) for n in range(1, PARTS + 1)}
    imports = "".join(f"import qualified {part}\n" for part in parts)
    commands = ", ".join(f"{part}.command" for part in parts)
    root = f"import System.Environment (getArgs)\n{imports}main :: IO ()\n"
    root += f"main = getArgs >>= \\args -> mapM_ ($ args) [{commands}]\n"
    steps = {
        "first build": parts | {"Main": root, "Shared": (HERE / "large/Shared.curry").read_text()},
        "none changed": {},
        "one line changed": {"Part1": parts["Part1"].replace("days > 40", "days > 60")},
    }
    bench.use_fresh_cache()
    source = bench.scratch / "Main.curry"
    haskell = bench.ghc(source.with_suffix(".hs"), "-O2", "-j2", f"-i{bench.scratch}")
    for step, modules in steps.items():
        for module, text in modules.items():
            for suffix in ("curry", "hs"):
                (bench.scratch / f"{module}.{suffix}").write_text(text)
        ours, theirs = once(bench.build(source)), once(haskell)
        expected = once(Job([bench.target(source, "ghc"), "7"])).output
        once(Job([bench.target(source, "curryc"), "7"], expected.__eq__))
        print(
            f"{step:18}{ours.wall_seconds:7.2f} s{ours.megabytes:6.0f} MB   "
            f"GHC{theirs.wall_seconds:7.2f} s{ours.wall_seconds / theirs.wall_seconds:8.2f}",
            flush=True,
        )


def two_bs(n: int) -> float:
    without, longer = 1, 2
    for _ in range(n):
        without, longer = longer, without + longer
    return float(1 - Fraction(without, 2**n))


def santa(n: int) -> float:
    return 1 - math.fsum((-1) ** k / math.factorial(k) for k in range(min(n, 30) + 1))


# The exact answer, and the sizes for ProbLog and WebPPL: about the largest that take them seconds.
MODELS: dict[str, tuple[Callable[[int], float], int, int]] = {
    "AllSix": (lambda n: 6.0**-n, 5, 8),
    "FiveOrSix": (lambda n: 3.0**-n, 5, 8),
    "Palindrome": (lambda n: 2.0 ** -(n // 2), 11, 19),
    "TwoBs": (two_bs, 11, 19),
    "Santa": (santa, 5, 9),
    "TwoBs.tuned": (two_bs, 2000, 100000),
    "Santa.tuned": (santa, 2000, 100000),
}


def ends_near(answer: float) -> Callable[[str], bool]:
    def accepts(output: str) -> bool:
        number = re.search(r"\d[\d.]*(e-?\d+)?$", output)
        return number is not None and math.isclose(float(number[0]), answer, rel_tol=1e-6)

    return accepts


def probability(bench: Bench) -> None:
    def sized(model: str, peer: str, size: int) -> Command:
        """In the peers' files, SIZE stands for the size."""
        name = model + {"problog": ".pl", "webppl": ".wppl"}[peer]
        path = bench.scratch / f"{size}-{name}"
        path.write_text((HERE / "probability" / name).read_text().replace("SIZE", str(size)))
        return [peer, path]

    print(f"{'model':13}{'size':>7}{'curryc':>10}  {'peer':17}{'lead':>7}")
    for model in filter(bench.wants, MODELS):
        exact, *sizes = MODELS[model]
        program = bench.ours(HERE / "probability" / f"{model}.curry")
        # At the large sizes the answers have converged, and would hide a wrong model.
        once(Job([program, "8"], ends_near(exact(8))))
        for peer, size in zip(("problog", "webppl"), sizes, strict=True):
            is_right = ends_near(exact(size))
            jobs = [Job([program, str(size)], is_right), Job(sized(model, peer, size), is_right)]
            ours, theirs, start_up = in_turn(bench.runs, *jobs, Job(sized(model, peer, 1)))
            work = theirs.seconds - start_up.seconds
            lead = work / ours.seconds
            print(f"{model:13}{size:7}{ours.seconds:8.3f} s  {peer:8}{work:7.2f} s{lead:7.1f}")


def inference(bench: Bench) -> None:
    pairs = []
    for name in filter(bench.wants, NETWORKS):
        clauses, size = NETWORKS[name]
        model = bench.scratch / f"{name}.pl"
        model.write_text("\n".join(clauses(size)))
        ours: Command = [bench.ours(HERE / "inference" / f"{name}.curry"), str(size)]
        answer = once(Job(ours)).output
        peer = Job(["problog", "-k", "ddnnf", model], ends_near(float(answer)))
        pairs.append((Program(f"{name} {size}", str(size), answer, {}), Job(ours), peer))
    beside(bench, "ProbLog", pairs)


SUITES: dict[str, Callable[[Bench], None]] = {
    "functional": lambda bench: beside_ghc(bench, "functional"),
    "further": lambda bench: beside_ghc(bench, "further"),
    "latency": latency,
    "large": large,
    "search": search,
    "prolog": lambda bench: prolog(bench, "prolog"),
    "rust": rust,
    "constraints": lambda bench: prolog(bench, "constraints"),
    "tabling": tabling,
    "probability": probability,
    "inference": inference,
    "growth": growth,
    "interpreter": interpreter,
}


def main() -> None:
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    parser.add_argument("suite", choices=SUITES, metavar="SUITE")
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help="default: all of the suite")
    parser.add_argument("--curryc", default=str(HERE.parents[1] / "target/release/curryc"))
    parser.add_argument("--runs", type=int, default=5, help="of which the median counts")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    known = {Path(program.name).name for program in table("")} | MODELS.keys() | NETWORKS.keys()
    if unknown := [name for name in options.programs if name not in known]:
        parser.error(f"there is no program {unknown[0]}")
    with tempfile.TemporaryDirectory() as scratch:
        SUITES[options.suite](Bench(options.curryc, options.runs, options.programs, Path(scratch)))


if __name__ == "__main__":
    main()
