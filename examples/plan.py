"""Plans a week from an ERP's table, then fits a rush order in. Writes plan.xlsx to the current folder."""

from pathlib import Path

import shopplan

examples = Path(__file__).parent
week = shopplan.read(examples / "orders.csv", shop=examples / "machines.json", start="2027-03-15T06:00")
first = shopplan.solve(week, time_limit=5, on_generation=lambda best: print("best so far:", best.best_objective))
print("finish:", first.schedule["end_at"], "late jobs:", first.schedule["late_jobs"])

rush = {"id": "RUSH", "due": "2027-03-15", "operations": [{"machine": "LATHE", "duration": 90}]}
second = shopplan.solve(week, edit={"jobs": [rush]}, time_limit=5, previous=first)
print("moved:", len(second.schedule["changes"]["moved"]))
second.write("plan.xlsx")

try:
    shopplan.solve({"jobs": [{"id": "WO-9", "operations": [{"machine": "SAW"}]}]})
except shopplan.InputError as error:
    print("refused:", error.faults[0].detail)
