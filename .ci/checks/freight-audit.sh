# The example passes its tests, and finds exactly the errors that its generator planted.
source .ci/lib.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
example=examples/freight-audit
freightlake() { node dist/cli/main.js --config $example/freightlake.json --lake "$work/lake" "$@"; }

node $example/generate.js "$work/data" >"$work/planted.csv"
diff --recursive "$work/data" $example/data
freightlake check
freightlake test
freightlake run $example/data
freightlake query --format csv 'select verdict, parcel_count, difference from gold.audit_summary order by 1' |
  diff --strip-trailing-cr "$work/planted.csv" -
for kind in synapse power-bi docs; do
  freightlake export $kind --out "$work/$kind"
  grep --recursive --quiet billing_errors "$work/$kind"
done
echo "The freight audit finds what was planted."
