"""Measures one row of the NFFT suite with Offgrid, FINUFFT and ducc0."""

from __future__ import annotations

import json
import os
import pickle
import shlex
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import numpy as np
from nfft_cases import Case, make_inputs, reference
from workers import Worker

ROOT = Path(__file__).resolve().parents[2]
WORKER_SOURCE = ROOT / "src/test/java/org/offgrid/bench/NfftWorker.java"

# Each peer is timed with whichever of its settings is fastest on the row.
FFTW_MEASURE = 0
PEER_SETTINGS: dict[str, list[dict[str, Any]]] = {
    "finufft": [
        {},
        {"fftw": FFTW_MEASURE, "upsampfac": 2.0},
        {"fftw": FFTW_MEASURE, "upsampfac": 1.25},
    ],
    "ducc0": [{}],
}
LOW_OVERSAMPLING_REACHES = 1e-9
JIT_SECONDS = 2.5

# Idle OpenMP threads spin for a while, and would take a core from the next library.
SETTLE_SECONDS = 0.05


def offgrid_command(case: Case, folder: Path, threads: int) -> list[str]:
    home = os.environ.get("JAVA_HOME")
    return [
        str(Path(home, "bin", "java")) if home else "java",
        *shlex.split(os.environ.get("OFFGRID_JAVA_OPTS", "--add-modules=jdk.incubator.vector")),
        *("-cp", str(ROOT / "target/offgrid-cli.jar"), str(WORKER_SOURCE)),
        *(str(folder), str(threads), case.kind, ",".join(map(str, case.modes))),
        *(str(case.points), str(case.tolerance), "FLOAT" if case.single else "DOUBLE"),
        str(case.batch),
    ]


def fastest_setting(peer: str, case: Case, folder: Path, threads: int) -> dict[str, Any]:
    settings = [
        options
        for options in PEER_SETTINGS[peer]
        if options.get("upsampfac") != 1.25 or case.tolerance >= LOW_OVERSAMPLING_REACHES
    ]

    def trial(options: dict[str, Any]) -> float:
        with closing(Worker(peer_command(peer, options, folder, threads))) as worker:
            worker.ask("plan")
            return worker.warm_up(0.3)

    return min(settings, key=trial) if len(settings) > 1 else settings[0]


def peer_command(peer: str, options: dict[str, Any], folder: Path, threads: int) -> list[str]:
    script = str(Path(__file__).with_name("nfft_peer.py"))
    return [sys.executable, "-B", script, peer, str(folder), str(threads), json.dumps(options)]


def medians(workers: dict[str, Worker], request: str, repeats: int) -> dict[str, float]:
    """The libraries take turns, so that a noisy spell hits them all."""
    times: dict[str, list[float]] = {name: [] for name in workers}
    for _ in range(repeats):
        for name, worker in workers.items():
            time.sleep(SETTLE_SECONDS)
            times[name].append(worker.ask(request))
    return {name: statistics.median(values) for name, values in times.items()}


def measure(case: Case, threads: int, quick: bool) -> dict[str, Any]:
    inputs = make_inputs(case)
    indices, expected = reference(case, inputs)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="offgrid-bench-")))
        (folder / "case").write_bytes(pickle.dumps(case))
        for name, array in inputs.items():
            array.tofile(folder / name)

        settings = {peer: fastest_setting(peer, case, folder, threads) for peer in PEER_SETTINGS}
        commands = {"offgrid": offgrid_command(case, folder, threads)}
        commands |= {p: peer_command(p, options, folder, threads) for p, options in settings.items()}
        workers: dict[str, Worker] = {}
        memory, errors = {}, {}
        for name, command in commands.items():
            worker = workers[name] = stack.enter_context(closing(Worker(command)))
            worker.ask("plan")
            worker.warm_up(JIT_SECONDS if name == "offgrid" else 0)
            memory[name] = worker.ask("memory")
            worker.ask("save")
            result = np.fromfile(folder / "result", case.complex_type).reshape(case.batch, -1)
            difference = result[-1, indices] - expected
            errors[name] = float(np.linalg.norm(difference) / np.linalg.norm(expected))

        return {
            "case": case.name,
            "tolerance": case.tolerance,
            "seconds": medians(workers, "run", 3 if quick else 9),
            "plan_seconds": medians(workers, "plan", 3 if quick else 5),
            "error": errors,
            "peak_bytes": memory,
            "settings": settings,
        }
