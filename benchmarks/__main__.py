"""The benchmark commands. Run them with nothing else on the machine."""

import json
from itertools import product
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from .contenders import CONTENDERS, measure
from .instances import NINE, load, load_yardsticks
from .outcome import Budget

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, help=__doc__)
OUT = Path("benchmarks/out")
Names = Annotated[list[str] | None, Argument(help="Taillard names or file stems; NAME+due adds due dates.")]
Folder = Annotated[Path | None, Option(help="Where to look for instances other than Taillard's.")]


@app.command()
def compare(
    names: Names = None,
    solvers: Annotated[str, Option(help=f"Any of {','.join(CONTENDERS)}.")] = "memetic,cp-sat",
    seconds: Annotated[str, Option(help="Time limits, such as 1,10,60.")] = "10",
    seeds: int = 3,
    threads: int = 2,
    folder: Folder = None,
    out: Annotated[Path, Option(help="Results add up here; tables and plots cover them all.")] = OUT / "compare",
    yardsticks: Annotated[
        Path | None, Option(exists=True, help="The path of yardsticks.py. Names are then its sets, or SET/NAME.")
    ] = None,
) -> None:
    """Run solvers in turn with equal time and threads, by default on the paper's nine instances."""
    from .report import write_report

    if unknown := set(solvers.split(",")) - set(CONTENDERS):
        raise typer.BadParameter(f"There is no solver {', '.join(unknown)}.")
    if yardsticks and not names:
        raise typer.BadParameter("Name a set of the yardsticks.")
    if yardsticks:
        benchmarks = [benchmark for name in names for benchmark in load_yardsticks(name, yardsticks)]
    else:
        benchmarks = [load(name, folder) for name in names or NINE]
    out.mkdir(parents=True, exist_ok=True)
    for seed, limit, benchmark, solver in product(
        range(1, seeds + 1), seconds.split(","), benchmarks, solvers.split(",")
    ):
        outcome = benchmark.scored(measure(solver, benchmark.document, Budget(float(limit), threads, seed)))
        print(f"{benchmark.name} {solver} {limit} s, seed {seed}: {outcome.value}", flush=True)
        labels = {"instance": benchmark.name, "best_known": benchmark.best_known, "solver": solver}
        with (out / "results.jsonl").open("a") as file:
            print(json.dumps(labels | {"limit": float(limit), "seed": seed} | vars(outcome)), file=file)
    print(write_report(out))


@app.command()
def paper(
    seconds: str = "60", runs: int = 3, graph_seconds: str = "10", threads: int = 2, out: Path = OUT / "paper"
) -> None:
    """The paper's table, with one run for each MILP solver. Its own budget is --seconds 3600 --runs 10."""
    compare(None, "milp,milp-scip", seconds, 1, threads, None, out)
    compare(None, "ga-lp", seconds, runs, threads, None, out)
    compare(None, "ga-lp-graph", graph_seconds, runs, threads, None, out)


@app.command()
def service(runs: int = 2000, parts: str = "fire,start,memory,passing,latency") -> None:
    """Runs under random kills, the first start, memory over many runs, short runs behind long ones, and latencies."""
    from .service import main

    main(runs, parts.split(","))


@app.command()
def replan(
    name: Annotated[str, Argument(help="A shop with dates.")], folder: Folder = None, seconds: float = 20
) -> None:
    """Replanning at every hour, the changes after an overrun, and the time for a quote."""
    from .replanning import main

    main(load(name, folder).document, seconds)


@app.command()
def costs(names: Names = None, folder: Folder = None) -> None:
    """Timing plans with transfer lots, and writing and verifying the named shops' schedules."""
    from .costs import main

    main([load(name, folder) for name in names or ()])


@app.command()
def limits(names: Annotated[list[str] | None, Argument(help="Of tests/support/lopsided.py.")] = None) -> None:
    """Time and memory for input that is very large in one respect."""
    from .limits import main

    main(names or [])


@app.command()
def files() -> None:
    """Reading CSV and xlsx of 10,000 to 100,000 rows."""
    from .files import main

    main()


@app.command()
def page(names: Names = None, folder: Folder = None) -> None:
    """Drawing and panning the Gantt chart."""
    from .page import main

    main([load(name, folder) for name in names or ()])


app(prog_name="python -m benchmarks")
