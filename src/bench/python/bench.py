"""Times mixfreq beside its peers on the same data and models, and prints the ratios.

Usage: ./run bench [CASE ...]
"""

import os
import platform
import sys
import timeit
from collections.abc import Callable
from functools import partial

import bayes
import chart
import fits
import index
import numpy as np
import ours
import panel
import statsmodels
import x13
from peers import MODELS

BENCH = "org.mixfreq.bench"

# A collection then leaves no dead object behind, so the used heap is what is reachable.
EXACT_HEAP = ("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0")


class Run:
    """One run of the benchmarks. Some work is measured in a peer's fits of this same run."""

    def __init__(self) -> None:
        """Starts with nothing timed."""
        self.timed: dict[str, tuple[list[fits.Row], str]] = {}

    def rows(self, case: str) -> list[fits.Row]:
        """Returns a case's comparisons, which are timed once."""
        if case not in self.timed:
            self.timed[case] = (fits.state_space if case in MODELS else fits.airline)(case)
        return self.timed[case][0]

    def fit(self, case: str) -> str:
        """Returns a case's lines of the table."""
        return "\n".join([fits.HEADER, *map(str, self.rows(case)), "", self.timed[case][1]])

    def grid(self) -> str:
        """Times the selection among Mariano and Murasawa's models."""
        (seconds,) = ours.numbers("WholeGrid")
        count = 1e3 * seconds / self.rows("FACTOR")[0].peer_time()
        return f"All 84 models, cold, on all cores: {seconds:.0f} s, or {count:.2f} peer's fits."

    def seasonal(self) -> str:
        """Times McElroy and Monsell's long-memory fit and their simulations."""
        work = {
            "A 7-GEXP fit on one thread": ours.numbers(
                "Seasonal", "memory", options=(ours.ONE_THREAD,)
            ),
            "132,000 replications on all cores": ours.numbers("Seasonal", "simulations"),
        }
        plain, concentrated = (row.peer_time() for row in self.rows("AIRLINE")[:2])
        return "\n".join(
            f"{name}: {time / 1e3:.2f} s, or {time / plain:.0f} SARIMAX fits, "
            f"or {time / concentrated:.0f} with the scale concentrated."
            for name, (time,) in work.items()
        )


def growth() -> str:
    """Returns each model's costs on a long sample, with their multiples of those on a tenth."""
    works = ("likelihood", "search", "smoothing", "forecast")
    header = f"| model | periods | {' | '.join(f'{work}, ms' for work in works)} | held, MB |\n"
    rows = ours.java(*EXACT_HEAP, "-Xms3g", "-Xmn2g", ours.ONE_THREAD, f"{BENCH}.Growth")
    return header + "|---" * 7 + "|\n" + rows


def office() -> str:
    """Adjusts large panels within a heap of 1 GB."""
    lines = ["| series | seconds | series an hour | failures | held, MB |", "|---" * 5 + "|"]
    for count in (5_000, 50_000):
        seconds, failures, held = ours.numbers("Office", str(count), options=("-Xmx1g",))
        hourly = 3600 * count / seconds
        lines.append(f"| {count:,} | {seconds:.1f} | {hourly:,.0f} | {failures:.0f} | {held:.0f} |")
    return "\n".join(lines)


def flops() -> str:
    """Sets the filter's rate of arithmetic beside that of matrix products on one core."""
    square = np.random.default_rng(1).random((500, 500))
    seconds = min(timeit.repeat(lambda: square @ square, number=1, repeat=30))
    program = "org.mixfreq.internal.engine.kalman.Flops"
    plain, wide = (ours.java(program, vectors=flag).splitlines() for flag in (False, True))
    rows = [f"{one} {other.split()[-2]} |" for one, other in zip(plain, wide, strict=True)]
    blas = f"| OpenBLAS's product | 500 | | {2 * 500**3 / seconds / 1e9:.1f} |"
    header = ["| work | width | GFLOPS, plain | with vector instructions |", "|---" * 4 + "|"]
    return "\n".join([*header, *rows, blas])


def main() -> None:
    """Runs the named cases, or all, and keeps the report and the chart in target/bench."""
    run = Run()
    known: dict[str, Callable[[], str]] = {
        **{name: partial(run.fit, name) for name in [*MODELS, "AIRLINE", "COMPLETE"]},
        "GRID": run.grid,
        "SEASONAL": run.seasonal,
        "INDEX": partial(index.report, ours.java),
        "PANEL": panel.report,
        "ACCURACY": lambda: "\n".join(
            ours.java(f"{BENCH}.{n}") for n in ("HiddenMonths", "TenSeries", "RealTime")
        ),
        "BAYES": bayes.report,
        "FACTORS": partial(ours.java, "-Xmx1g", *EXACT_HEAP, f"{BENCH}.BayesianPanel"),
        "GROWTH": growth,
        "OFFICE": office,
        "REACH": partial(ours.java, "-XX:+UseSerialGC", f"{BENCH}.Reach"),
        "WARNINGS": partial(ours.java, f"{BENCH}.FalseAlarms"),
        "FLOPS": flops,
        "READING": partial(ours.java, "-XX:+UseSerialGC", "-Xms2g", f"{BENCH}.ReadingGrowth"),
        "X13": x13.report,
    }
    cases = [name.upper() for name in sys.argv[1:]] or list(known)
    if not set(cases) <= set(known):
        sys.exit(f"The cases are: {', '.join(known).lower()}.")
    machine = f"{os.cpu_count()} cores, {platform.machine()}"
    report = [f"statsmodels {statsmodels.__version__}, {machine}"]
    print(report[0])
    for case in cases:
        print(f"\nTiming {case.lower()} ...", flush=True)
        report.append(f"## {case.lower()}\n\n{known[case]().strip()}")
        print(report[-1], flush=True)
    (ours.TARGET / "bench/report.md").write_text("\n\n".join(report) + "\n")
    if run.timed:
        rows = [row for case in run.timed for row in run.rows(case)]
        chart.draw(rows, ours.TARGET / "bench/speed.png")


if __name__ == "__main__":
    main()
