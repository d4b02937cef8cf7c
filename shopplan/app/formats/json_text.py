"""JSON text to Python values, with bounds on what a hostile document can cost."""

import json
from collections import Counter
from typing import Any

from ...solver.model.errors import quoted, refusal
from ...solver.model.limits import Limits


def parse_json(text: str, limits: Limits) -> Any:
    # Real instances spend more bytes on each value. Without this, "[[],[],…" would take 20 times its size in memory.
    containers, values = text.count("{") + text.count("["), text.count(",")
    if containers > max(1000, limits.max_body_bytes // 20) or values > max(1000, limits.max_body_bytes // 8):
        raise refusal("The JSON holds more values than an instance within the limits can.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise refusal(f"This is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}.") from None
    except RecursionError:
        raise refusal("The JSON is nested too deeply.") from None
    except ValueError:
        raise refusal("The JSON holds a number with too many digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        owner = (
            f"the object with the id {quoted(fields['id'])}"
            if isinstance(fields.get("id"), str | int)
            else "one object"
        )
        raise refusal(f"The field {quoted(name)} is given twice in {owner}.")
    return fields
