"""Tables and plots from the stored results of solver runs."""

import json
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from matplotlib.figure import Figure

Result = dict[str, Any]


def _above_best(result: Result, value: float) -> float:
    return 100 * (value / result["best_known"] - 1)


def _cell(results: list[Result]) -> str:
    found = [result for result in results if result["value"] is not None]
    if not found:
        return "none" if results else ""
    value = mean(result["value"] for result in found)
    deviation = f" ({_above_best(found[0], value):.2f}%)" if found[0]["best_known"] else ""
    to_best = mean(result["curve"][-1][0] for result in found)
    missing = f", none in {len(results) - len(found)}" * (len(found) < len(results))
    return f"{value:,.1f}".removesuffix(".0") + f"{deviation}, {to_best:.1f} s{missing}"


def _mean_deviation(results: list[Result]) -> str:
    found = [_above_best(r, r["value"]) for r in results if r["value"] is not None and r["best_known"]]
    return f"**{mean(found):.2f}%**" + f" of {len(found)} runs" * (len(found) < len(results)) if found else ""


def _tables(columns: dict[str, list[Result]]) -> str:
    names = dict.fromkeys(result["instance"] for results in columns.values() for result in results)
    cells = {name: [[r for r in results if r["instance"] == name] for results in columns.values()] for name in names}
    lines = ["Mean value (above the best known), and seconds to the best.", ""]
    lines += [f"| Instance | {' | '.join(columns)} |", "|---" * (len(columns) + 1) + "|"]
    lines += [f"| {name} | {' | '.join(map(_cell, row))} |" for name, row in cells.items()]
    lines += [f"| Mean | {' | '.join(map(_mean_deviation, columns.values()))} |", ""]
    lines += [
        "| Instance | Solver | Runs | Proven | First schedule | Longest run | Generations | Peak memory |",
        "|---" * 8 + "|",
    ]
    for name, row in cells.items():
        for column, runs in zip(columns, row, strict=True):
            if first := [run["curve"][0][0] for run in runs if run["curve"]]:
                seconds, memory = (max(run[field] for run in runs) for field in ("seconds", "megabytes"))
                counts = f"{len(runs)} | {sum(run['optimal'] for run in runs)}"
                times, generations = f"{max(first):.2f} s | {seconds:.2f} s", mean(run["generations"] for run in runs)
                lines.append(f"| {name} | {column} | {counts} | {times} | {generations:.0f} | {memory:.0f} MB |")
    return "\n".join(lines) + "\n"


def _plots(columns: dict[str, list[Result]], path: Path) -> None:
    figure = Figure(figsize=(12, 4.4), layout="constrained")
    curves, boxes = figure.subplots(1, 2)
    scored = {name: [r for r in results if r["best_known"] and r["curve"]] for name, results in columns.items()}
    scored = {name: results for name, results in scored.items() if results}
    if not scored:
        return
    for name, results in scored.items():
        # From the moment at which every run has a schedule.
        times = np.geomspace(max(r["curve"][0][0] for r in results) + 1e-3, max(r["limit"] for r in results), 200)
        deviations = [
            [_above_best(r, min((v for at, v in r["curve"] if at <= time), default=r["curve"][0][1])) for r in results]
            for time in times
        ]
        curves.plot(times, np.mean(deviations, axis=1), label=name)
    curves.set(xscale="log", xlabel="Seconds", ylabel="Mean % above the best known", title="Convergence")
    curves.legend(fontsize=8)
    final = [[_above_best(r, r["value"]) for r in results] for results in scored.values()]
    boxes.boxplot(final, tick_labels=[name.replace(" ", "\n", 1) for name in scored])
    boxes.set(ylabel="% above the best known", title="At the time limit, over instances and seeds")
    for axes in (curves, boxes):
        axes.set_yscale("symlog", linthresh=1)
        least, top = min(map(min, final)), axes.get_ylim()[1]
        ticks = [tick for tick in (0, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000) if tick <= top]
        axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.set_ylim(bottom=0.8 * least if least > 2 else min(0, least) - 0.05)
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)


def write_report(folder: Path) -> str:
    """Reads results.jsonl, in which a later run replaces an earlier one of the same kind and seed."""
    results = map(json.loads, (folder / "results.jsonl").read_text().splitlines())
    columns = defaultdict(list)
    for result in {(r["solver"], r["limit"], r["instance"], r["seed"]): r for r in results}.values():
        columns[f"{result['solver']} {result['limit']:g} s"].append(result)
    (folder / "tables.md").write_text(text := _tables(columns))
    _plots(columns, folder / "plots.png")
    return text
