"""Measures one row of the NFFT suite with Offgrid and its peers, on the CPU or on a GPU."""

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

Settings = dict[str, Any]

ROOT = Path(__file__).resolve().parents[2]
WORKER_SOURCE = ROOT / "src/test/java/org/offgrid/bench/NfftWorker.java"

# Each peer is timed with whichever of its settings is fastest on the row.
FFTW_MEASURE = 0
PEER_SETTINGS: dict[str, list[Settings]] = {
    "finufft": [
        {},
        {"fftw": FFTW_MEASURE, "upsampfac": 2.0},
        {"fftw": FFTW_MEASURE, "upsampfac": 1.25},
    ],
    "ducc0": [{}],
    "cufinufft": [{}, {"gpu_method": 1}, {"upsampfac": 1.25}],
}
CPU_PEERS = ("finufft", "ducc0")
GPU_PEERS = ("cufinufft",)
LOW_OVERSAMPLING_REACHES = 1e-9
TRIAL_SECONDS = 0.3
JIT_SECONDS = 2.5

# Idle OpenMP threads spin for a while, and would take a core from the next library.
SETTLE_SECONDS = 0.05


def offgrid_command(case: Case, folder: Path, device: str) -> list[str]:
    home = os.environ.get("JAVA_HOME")
    return [
        str(Path(home, "bin", "java")) if home else "java",
        "--add-modules=jdk.incubator.vector",
        *shlex.split(os.environ.get("OFFGRID_JAVA_OPTS", "")),
        *("-cp", str(ROOT / "target/offgrid-cli.jar"), str(WORKER_SOURCE)),
        *(str(folder), device, case.kind, ",".join(map(str, case.modes))),
        *(str(case.points), str(case.tolerance), "FLOAT" if case.single else "DOUBLE"),
        str(case.batch),
    ]


def fastest_peer(peer: str, case: Case, folder: Path, threads: int) -> tuple[Worker, Settings]:
    """Returns a planned and warm worker with the best of the peer's settings."""
    trials = []
    for options in PEER_SETTINGS[peer]:
        if options.get("upsampfac") != 1.25 or case.tolerance >= LOW_OVERSAMPLING_REACHES:
            worker = Worker(peer_command(peer, options, folder, threads))
            try:
                worker.ask("plan")
                trials.append((worker.warm_up(TRIAL_SECONDS), worker, options))
            except RuntimeError:
                print(f"compare: {peer} failed on {case.name} with {options}", file=sys.stderr)
    if not trials:
        raise RuntimeError(f"{peer} cannot run {case.name}")
    trials.sort(key=lambda trial: trial[0])
    for _, worker, _ in trials[1:]:
        worker.close()
    return trials[0][1:]


def peer_command(peer: str, options: Settings, folder: Path, threads: int) -> list[str]:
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


def measure(case: Case, threads: int, quick: bool, gpu: bool) -> dict[str, Any]:
    inputs = make_inputs(case)
    indices, expected = reference(case, inputs)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="offgrid-bench-")))
        (folder / "case").write_bytes(pickle.dumps(case))
        for name, array in inputs.items():
            array.tofile(folder / name)

        command = offgrid_command(case, folder, "cuda" if gpu else str(threads))
        ours = stack.enter_context(closing(Worker(command)))
        ours.ask("plan")
        ours.warm_up(JIT_SECONDS)
        workers, settings = {"offgrid": ours}, {}
        for peer in GPU_PEERS if gpu else CPU_PEERS:
            workers[peer], settings[peer] = fastest_peer(peer, case, folder, threads)
            stack.callback(workers[peer].close)

        memory, errors = {}, {}
        for name, worker in workers.items():
            memory[name] = worker.ask("memory")
            worker.ask("save")
            result = np.fromfile(folder / "result", case.complex_type).reshape(case.batch, -1)
            difference = result[-1, indices] - expected
            errors[name] = float(np.linalg.norm(difference) / np.linalg.norm(expected))

        # The workers measure the host's memory, which says little about a GPU run.
        host_memory: dict[str, Any] = {} if gpu else {"peak_bytes": memory}
        return host_memory | {
            "case": case.name,
            "tolerance": case.tolerance,
            "seconds": medians(workers, "run", 3 if quick else 9),
            "plan_seconds": medians(workers, "plan", 3 if quick else 5),
            "error": errors,
            "settings": settings,
        }
