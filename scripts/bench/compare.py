"""Times Offgrid beside its peers and prints a Markdown table. Start it with `compare`."""

from __future__ import annotations

import argparse
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

import nfft_cases
import nfft_suite

Row = dict[str, Any]


def parse_arguments() -> argparse.Namespace:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser = argparse.ArgumentParser(prog="compare", description=__doc__)
    parser.add_argument("suite", choices=["nfft", "nfft-gpu"])
    parser.add_argument("--quick", action="store_true", help="the same rows with fewer repeats")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the rows here")
    parser.add_argument("--only", default="", metavar="TEXT", help="rows whose name has this")
    parser.add_argument("--threads", type=int, default=cores, metavar="N")
    return parser.parse_args()


def print_row(row: Row, first: bool) -> None:
    names = list(row["seconds"])
    if first:
        print(f"Each cell lists {' / '.join(names)}.\n")
        print("| Case | Tolerance | Time, ms | Ratio to peers | Planning, ms | Error | Peak, MB |")
        print("|---|---|---|---|---|---|---|")

    def cell(field: str, scale: float, style: str) -> str:
        if field not in row:
            return ""
        return " / ".join(format(row[field][name] * scale, style) for name in names)

    ratios = " / ".join(f"{ratio(row, 'seconds', peer):.2f}" for peer in names[1:])
    cells = [row["case"], f"{row['tolerance']:.0e}", cell("seconds", 1e3, ".0f"), ratios]
    cells += [cell("plan_seconds", 1e3, ".0f"), cell("error", 1, ".0e")]
    print("|", " | ".join([*cells, cell("peak_bytes", 1e-6, ".0f")]), "|", flush=True)


def ratio(row: Row, field: str, peer: str) -> float:
    return float(row[field]["offgrid"] / row[field][peer])


def print_summary(rows: list[Row]) -> None:
    print()
    for peer in list(rows[0]["seconds"])[1:]:
        times = [ratio(row, "seconds", peer) for row in rows]
        planning = statistics.geometric_mean(ratio(row, "plan_seconds", peer) for row in rows)
        summary = (
            f"Offgrid over {peer}: time {statistics.geometric_mean(times):.2f} in geometric mean"
            f" and {max(times):.2f} at worst; planning {planning:.2f} in geometric mean"
        )
        if "peak_bytes" in rows[0]:
            memory = max(ratio(row, "peak_bytes", peer) for row in rows)
            summary += f"; peak memory {memory:.2f} at worst"
        print(summary + ".")


def main() -> int:
    arguments = parse_arguments()
    cases = [case for case in nfft_cases.all_cases() if arguments.only in case.name]
    if not cases:
        print(f"compare: no row has {arguments.only!r} in its name", file=sys.stderr)
        return 2
    # The launcher rebuilds the jar if it is stale.
    launcher = nfft_suite.ROOT / "scripts/offgrid"
    subprocess.run([launcher, "--version"], check=True, stdout=sys.stderr)

    gpu = arguments.suite == "nfft-gpu"
    rows: list[Row] = []
    for case in cases:
        rows.append(nfft_suite.measure(case, arguments.threads, arguments.quick, gpu))
        print_row(rows[-1], first=len(rows) == 1)
        if arguments.json:
            arguments.json.write_text(json.dumps(rows, indent=1) + "\n")
    print_summary(rows)

    missed = [row for row in rows if not row["error"]["offgrid"] <= row["tolerance"]]
    for row in missed:
        print(f"compare: Offgrid missed {row['tolerance']} on {row['case']}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
