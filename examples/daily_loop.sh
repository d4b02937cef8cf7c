#!/bin/sh
# A day of replanning, with curl. Start the service with `make serve`, then: sh examples/daily_loop.sh [address]
set -eu
address=${1:-http://127.0.0.1:8000}
cd "$(dirname "$0")/daily_loop"

# Posts a file as a run request, with the id of an earlier run in place of PREVIOUS, and waits for the plan.
plan() {
  sed "s/PREVIOUS/${2:-}/" "$1" |
    curl --silent --show-error --fail-with-body --noproxy 127.0.0.1 "$address/v1/runs" \
      --header 'Prefer: wait=300' --data-binary @-
}
id_of() { printf %s "$1" | sed 's/^{"id":"\([^"]*\)".*/\1/'; }

monday=$(plan 1-monday.json)
tuesday=$(plan 2-tuesday.json "$(id_of "$monday")")
breakdown=$(plan 3-breakdown.json "$(id_of "$tuesday")")
overtime=$(plan 4-overtime.json "$(id_of "$breakdown")")
quote=$(plan 5-quote.json "$(id_of "$overtime")")
printf '%s\n' "$monday" "$tuesday" "$breakdown" "$overtime" "$quote"
