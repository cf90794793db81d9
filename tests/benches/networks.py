"""The models of the folder `inference`, as ProbLog programs of any size."""

from collections.abc import Callable, Iterator


def markov(n: int) -> Iterator[str]:
    yield f"s0. query(s{n})."
    for i in range(1, n + 1):
        yield f"0.7::s{i} :- s{i - 1}. 0.3::s{i} :- \\+s{i - 1}."
        yield f"0.9::o{i} :- s{i}. 0.2::o{i} :- \\+s{i}."
        yield f"evidence(o{i},{'true' if i % 3 else 'false'})."


def noisy_or(n: int) -> Iterator[str]:
    yield "query(d0)."
    for j in range(n):
        yield f"0.1::d{j}. 0.01::f{j}. evidence(f{j},{'false' if j % 2 else 'true'})."
        yield from (f"0.8::f{j} :- d{(j + k) % n}." for k in (0, 1, 3))


def grid(n: int) -> Iterator[str]:
    yield f"query(x{n}_{n})."
    for i in range(1, n + 1):
        yield f"x0_{i} :- fail. x{i}_0 :- fail."
        for j in range(1, n + 1):
            this, up, left = f"x{i}_{j}", f"x{i - 1}_{j}", f"x{i}_{j - 1}"
            yield f"0.9::{this} :- {up}, {left}. 0.2::{this} :- \\+{up}, \\+{left}."
            yield f"0.5::{this} :- {up}, \\+{left}. 0.5::{this} :- \\+{up}, {left}."


def reach(n: int) -> Iterator[str]:
    yield f"query(reached({2 * n - 1}))."
    yield "reached(0). reached(B) :- reached(A), (up(A,B) ; up(B,A))."
    yield from (f"0.9::up({a},{a + 1})." for a in range(0, 2 * n, 2))
    yield from (f"0.9::up({a},{a + 2})." for a in range(2 * n - 2))


# Each with the size at which it is timed.
NETWORKS: dict[str, tuple[Callable[[int], Iterator[str]], int]] = {
    "Markov": (markov, 200),
    "NoisyOr": (noisy_or, 50),
    "Grid": (grid, 6),
    "Reach": (reach, 10),
}
