"""Checks a built jar through Jupyter's protocol: displays, progress, Interrupt and errors.

It runs as the installed kernel, and loaded into a stock IJava kernel and into JJava. Everything
happens outside the checkout, in folders with spaces in their names.
"""

import argparse
import base64
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import find_kernel_specs
from jupyter_client.manager import start_new_kernel

from checking import ROOT, Checks, attempt, java, output_of, report

Json = dict[str, Any]

STARTUP = ROOT / "src/main/resources/org/mixfreq/notebook/startup.jsh"

SET_UP = """
var data = Panel.of(Datasets.series("GDPC1").flow(), Datasets.series("PAYEMS"),
    Datasets.series("INDPRO"), Datasets.series("W875RX1")).map(Series::growth);
var fit = data.model(Var.of(1)).sample("1960", "2019").fit();
"""

# Work that takes minutes unless it is stopped.
LONG_WORK = [
    'data.model(Varma.of(12, 6)).sample("1960", "2019").fit()',
    'Backtest.of(data.model(Var.of(4)).sample("1960", "1969").fit()).reestimatedEvery(1).run()',
]

SAVE_AND_LOAD = """
Path file = Files.createTempFile("fit", ".json");
fit.save(file);
var loaded = Fit.load(file);
Files.delete(file);
loaded.forecast(3)
"""

WORKBOOK = """
Export.write(data, Path.of("data.xlsx"));
Panel.read(Path.of("data.xlsx"))
"""

SPECTRUM = 'CrossSpectrum.of(data.get("PAYEMS").between("1960", "2019")).table()'

DRAWING = """
Plots.save(fit.latent("GDPC1").plot(), Path.of("chart.svg"));
Files.readString(Path.of("chart.svg")).contains("<svg")
"""

BUSY_THREADS = """
Thread.getAllStackTraces().values().stream().filter(stack -> Arrays.stream(stack)
    .anyMatch(frame -> frame.getClassName().startsWith("org.mixfreq.internal"))).count()
"""


class Kernel:
    """A running kernel."""

    def __init__(self, name: str, folder: Path) -> None:
        """Starts the kernel in a folder."""
        self.log = folder / f"{name}.log"
        with self.log.open("wb") as log:
            self.manager, self.client = start_new_kernel(
                kernel_name=name, cwd=folder, stdout=log, stderr=log, startup_timeout=180
            )

    def passes(self, label: str, checks: Checks) -> bool:
        """Runs the checks, and then shuts the kernel down."""
        passed = False
        try:
            passed = report(label, checks)
            return passed
        finally:
            if not passed:
                print("The kernel's log ends with:", self.log.read_text("utf-8", "replace")[-2000:])
            self.client.stop_channels()
            self.manager.shutdown_kernel(now=True)

    def run(self, code: str, interrupt: bool = False) -> list[Json]:
        """Returns a cell's outputs. If asked, interrupts it when its progress bar appears."""
        request = self.client.execute(code)
        outputs: list[Json] = []
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") != request:
                continue
            content = message["content"]
            if content.get("execution_state") == "idle":
                return outputs
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append(content)
            if interrupt and "<progress" in content.get("data", {}).get("text/html", ""):
                interrupt = False
                self.manager.interrupt_kernel()

    def run_all(self, cells: list[str], interrupt: bool = False, **options: bool) -> list[str]:
        """Queues cells, with a completion before the last, and returns each reply's status.

        If asked, interrupts at the first progress bar. Each request must go from busy to idle.
        """
        requests = [self.client.execute(code, **options) for code in cells[:-1]]
        requests += [
            self.client.complete("Datasets.cat"),
            self.client.execute(cells[-1], **options),
        ]
        states: list[tuple[str, str]] = []
        while (requests[-1], "idle") not in states:
            message = self.client.get_iopub_msg(timeout=120)
            request, content = message["parent_header"].get("msg_id"), message["content"]
            if request in requests and "execution_state" in content:
                states.append((request, content["execution_state"]))
            if interrupt and "<progress" in content.get("data", {}).get("text/html", ""):
                interrupt = False
                self.manager.interrupt_kernel()
        if states != [(request, state) for request in requests for state in ("busy", "idle")]:
            return []
        replies: dict[str, str] = {}
        while requests[-1] not in replies:
            reply = self.client.get_shell_msg(timeout=120)
            replies[reply["parent_header"]["msg_id"]] = reply["content"].get("status", "none")
        return [replies.get(request, "none") for request in requests]

    def shown(self, code: str, media_type: str) -> str:
        """Returns what a cell displays in one format. It must print nothing else."""
        outputs = self.run(code)
        if any("data" not in output for output in outputs) or not outputs:
            print(f"Unexpected output of {code}: {outputs}")
            return ""
        return str(outputs[-1]["data"].get(media_type, ""))


def stops(kernel: Kernel, code: str) -> bool:
    """Tells whether long work shows a bar, ends on Interrupt, and leaves no thread working."""
    outputs = kernel.run(code, interrupt=True)
    if not any("Interrupt" in output.get("ename", "") for output in outputs):
        return False
    for _ in range(20):
        if kernel.shown(BUSY_THREADS, "text/plain") == "0":
            return True
        time.sleep(0.25)
    return False


def trace(kernel: Kernel, code: str) -> list[str]:
    """Returns the lines that a failing cell shows."""
    return [line for output in kernel.run(code) for line in output.get("traceback", [])]


def queue_checks(kernel: Kernel) -> Checks:
    """Returns what must become of the cells that wait behind one that fails."""

    def runs(failing: str, later: int, **options: bool) -> Callable[[], bool]:
        cells = ["int ran = 0;", failing, "ran++;", "ran++;"]
        status = "ok" if later else "aborted"
        return lambda: (
            kernel.run_all(cells, **options) == ["ok", "error", status, "ok", status]
            and kernel.shown("ran", "text/plain") == str(later)
        )

    mistake = 'fit.latent("GDP")'
    return {
        "a mistake aborts the queued cells": runs(mistake, 0),
        "so does code that does not compile": runs("int x = unknown;", 0),
        "so does Interrupt": runs(LONG_WORK[0], 0, interrupt=True),
        "they run without stop_on_error": runs(mistake, 2, stop_on_error=False),
        "they run after a silent request": runs(mistake, 2, silent=True),
    }


def common_checks(kernel: Kernel) -> Checks:
    """Returns what must hold in every kernel once the library is loaded."""

    def table(code: str) -> Callable[[], bool]:
        return lambda: "<table" in kernel.shown(code, "text/html")

    def picture(code: str) -> Callable[[], bool]:
        return lambda: base64.b64decode(kernel.shown(code, "image/png")).startswith(b"\x89PNG")

    return {
        "the imports are ready and silent": lambda: all("data" in o for o in kernel.run(SET_UP)),
        "a series displays": table('data.get("GDPC1")'),
        "a panel displays": table("data"),
        "a fit displays": table("fit"),
        "a fit is brief": lambda: "Also in summary()" in kernel.shown("fit", "text/html"),
        "its summary is whole": lambda: "modulus" in kernel.shown("fit.summary()", "text/html"),
        "a vector displays": table("new double[] {1, 2}"),
        "a covariance has labels": lambda: (
            "GDPC1" in kernel.shown("fit.parameters().covariance()", "text/html")
        ),
        "a forecast displays": table("fit.forecast(6)"),
        "a table displays": table("Datasets.catalogue()"),
        "display() shows a table": table("display(data); int none;"),
        "a chart displays": picture('fit.latent("GDPC1").plot()'),
        "any XChart chart displays": picture("new org.knowm.xchart.PieChart(200, 200)"),
        "a chart is saved": lambda: kernel.shown(DRAWING, "text/plain") == "true",
        "a Fourier transform is silent": table(SPECTRUM),
        "Greek survives": lambda: kernel.shown('"θ" + 1', "text/plain") == "θ1",
        "a saved fit loads": table(SAVE_AND_LOAD),
        "a workbook is written and read": table(WORKBOOK),
        "Interrupt stops a fit": lambda: stops(kernel, LONG_WORK[0]),
        "Interrupt stops a backtest": lambda: stops(kernel, LONG_WORK[1]),
        "the kernel works on": table('data.model(Var.of(1)).sample("1990", "2019").fit()'),
    }


def check_installed(jar: Path, folder: Path) -> bool:
    """Installs the kernel from a copy of the jar, uses it without that copy, and uninstalls it."""
    copy = Path(shutil.copy(jar, folder / "a copy.jar"))
    output_of(java(), "-jar", copy, "install-kernel", "--prefix", folder, "--heap", "1g")
    copy.unlink()
    kernel = Kernel("mixfreq", folder)
    heap = "Math.round(Runtime.getRuntime().maxMemory() / 1.07e8)"
    own = {
        "the heap is as asked": lambda: kernel.shown(heap, "text/plain") == "10",
        "a mistake shows as its message": lambda: (
            trace(kernel, 'fit.latent("GDP")')
            == ['There is no series named "GDP". Choose from GDPC1, INDPRO, PAYEMS, W875RX1.']
        ),
        "an error has no black text, which a dark theme hides": lambda: (
            {"\x1b[30m" in line for line in trace(kernel, "int x = unknown;")} == {False}
        ),
        "other errors keep their trace": lambda: len(trace(kernel, 'Integer.parseInt("x")')) > 3,
        "a full heap shows as a message": lambda: (
            ["-Xmx" in line for line in trace(kernel, "new double[1 << 28].length")] == [True]
        ),
        **queue_checks(kernel),
    }
    command = [java(), "-jar", str(jar)]
    uninstall = [*command, "uninstall-kernel", f"--prefix={folder}"]
    installed = folder / "share/jupyter/kernels/mixfreq"
    commands = {
        "--version has a number": lambda: output_of(*command, "--version").split()[1][0].isdigit(),
        "Jupyter finds this kernel": lambda: installed.samefile(find_kernel_specs()["mixfreq"]),
        "it is uninstalled": lambda: "Removed" in output_of(*uninstall) and not installed.exists(),
        "a refusal has status 2": lambda: attempt(*uninstall).returncode == 2,
    }
    return kernel.passes("kernel", {**common_checks(kernel), **own}) & report("installer", commands)


def register_ijava(folder: Path) -> None:
    """Registers IJava's own jar as the kernel "ijava", as its installer would."""
    spec = folder / "share/jupyter/kernels/ijava/kernel.json"
    spec.parent.mkdir(parents=True)
    command = [java(), "-cp", str(ROOT / "target/dependency/ijava.jar")]
    command += ["io.github.spencerpark.ijava.IJava", "{connection_file}"]
    fields = {"display_name": "Java", "language": "java", "interrupt_mode": "message"}
    spec.write_text(json.dumps({"argv": command, **fields}), encoding="utf-8")


def check_stock(label: str, name: str, magic: str, folder: Path) -> bool:
    """Loads the jar into a kernel that knows nothing of mixfreq, as the manual says."""
    kernel = Kernel(name, folder)
    script = STARTUP.read_text(encoding="utf-8")
    loading = {
        "the jar loads": lambda: not trace(kernel, f"{magic} mixfreq-all.jar"),
        "the set-up is silent": lambda: not kernel.run(script),
        "the set-up can be repeated": lambda: not kernel.run(script.splitlines()[-1]),
    }
    return kernel.passes(label, {**loading, **common_checks(kernel)})


def main() -> None:
    """Checks the jar in each kernel."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jar", nargs="?", type=Path, default=ROOT / "target/mixfreq-all.jar")
    with tempfile.TemporaryDirectory(prefix="mixfreq check ") as name:
        folder = Path(name)
        jar = Path(shutil.copy(parser.parse_args().jar, folder / "mixfreq-all.jar"))
        os.environ["JUPYTER_PATH"] = str(folder / "share/jupyter")
        os.environ["JUPYTER_DATA_DIR"] = str(folder / "data")
        if "JAVA_HOME" in os.environ:
            # JJava runs on the first java of the PATH.
            os.environ["PATH"] = f"{Path(java()).parent}{os.pathsep}{os.environ['PATH']}"
        register_ijava(folder)
        passed = [
            check_installed(jar, folder),
            check_stock("IJava", "ijava", "%jars", folder),
            check_stock("JJava", "java", "%classpath", folder),
        ]
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
