#!/bin/sh
# The life of a run, with curl. Start the service with `make serve`, then: sh examples/walkthrough.sh [address]
set -eu
address=${1:-http://127.0.0.1:8000}
here=$(dirname "$0")
call() { curl --silent --show-error --fail-with-body --noproxy 127.0.0.1 "$@"; }
first_id() { sed 's/^{"id":"\([^"]*\)".*/\1/'; }

echo "1. Post the instance."
instance=$(call "$address/v1/instances" --data-binary "@$here/small-shop.json")
echo "$instance"

echo "2. Start a run."
request="{\"instance_id\": \"$(echo "$instance" | first_id)\", \"time_limit\": 2}"
run=$(call "$address/v1/runs" --header 'Content-Type: application/json' --data "$request" | first_id)

echo "3. Follow its generations until it ends. GET /v1/runs/$run says the same when polled."
call --no-buffer "$address/v1/runs/$run/events"

echo "4. Fetch the schedule, here as CSV."
call "$address/v1/runs/$run/schedule?format=csv"

echo "5. A spreadsheet of orders works too, with the shop's machines and shifts beside it."
call "$address/v1/instances?start=2027-03-15T06:00" --form "file=@$here/orders.csv" --form "shop=@$here/machines.json"
echo
