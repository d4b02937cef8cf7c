"""Solves a model file with SCIP, and prints each better solution and then the status as lines of JSON."""

import json
import sys
from typing import Any

from pyscipopt import SCIP_EVENTTYPE, Model


def main(file: str, settings: str, *wanted: str) -> None:
    model = Model()
    model.hideOutput()
    model.readProblem(file)
    model.setParams(json.loads(settings))
    variables = [variable for variable in model.getVars() if variable.name.startswith(wanted)]

    def print_best(*_: Any) -> None:
        best = model.getBestSol()
        values = {variable.name: model.getSolVal(best, variable) for variable in variables}
        print(json.dumps({"objective": model.getSolObjVal(best), "values": values}), flush=True)

    model.attachEventHandlerCallback(print_best, [SCIP_EVENTTYPE.BESTSOLFOUND])
    model.optimize()
    if model.getNSols():
        print_best()
    print(json.dumps({"status": model.getStatus()}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
