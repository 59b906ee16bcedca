# The tarball must work outside the checkout, with only its declared dependencies.
source .ci/lib.sh
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || kill "$server"; rm -rf "$work"' EXIT

# Packing builds afresh, so it happens in a copy, where it cannot disturb the other checks.
mkdir "$work/source" "$work/user"
git ls-files -z | tar --null --files-from - --create | tar --extract --directory "$work/source"
ln -s "$PWD/node_modules" "$work/source/node_modules"
(cd "$work/source" && npm pack --silent --pack-destination "$work/user" >/dev/null)
cd "$work/user"
npm init --yes >/dev/null
npm install --silent --no-audit --no-fund --prefer-offline ./freightlake-*.tgz
freightlake=$PWD/node_modules/.bin/freightlake

$freightlake demo
printf 'carrier_id,carrier_name\nC99,Packaged Haulage\n' >carriers.csv
$freightlake run carriers.csv
node --input-type=module --eval "
  import { Freightlake } from 'freightlake';
  const lake = await Freightlake.open();
  const rows = await lake.rows(\"from gold.dim_carrier where carrier_id = 'C99'\");
  await lake.close();
  if (rows.length !== 1) throw new Error('The new carrier is missing.');"

# A project, in a folder that holds nothing else.
mkdir project
cd project
$freightlake init
$freightlake check
$freightlake test
$freightlake run samples
[[ $($freightlake query --format csv 'select sum(excess) from gold.overcharges' | tail -n 1) == 22* ]]

$freightlake serve --port 0 >serve.log 2>&1 &
server=$!
for _ in {1..100}; do
  url=$(grep -o 'http://[0-9a-z.:]*' serve.log | head -1) && break
  sleep 0.2
done
script=$(curl --fail --silent --show-error "$url/" | grep -o 'src="[^"]*\.js[^"]*"' | head -1 | cut -d'"' -f2)
curl --fail --silent --show-error --output /dev/null "$url/${script#/}"
curl --fail --silent --show-error "$url/api/page/project-audit" | grep --quiet '"total_excess":22[,}]'
echo "The packed product runs demo, init, check, test, run, query and serve."
