# What Azure does with the upload: install, build, then build:azure. The app must load from what is left.
source .ci/lib.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

comm -23 <(git ls-files | sort) <(git ls-files --cached --ignored --exclude-from .funcignore | sort) |
  tar --files-from - --create | tar --extract --directory "$work"
cd "$work"
npm ci --silent --no-audit --no-fund --prefer-offline
before=$(du -sm node_modules | cut -f1)
npm run --silent build:azure >/dev/null

for package in typescript vitest azurite esbuild; do
  [[ ! -e node_modules/$package ]] || { echo "$package would be shipped."; exit 1; }
done
FREIGHTLAKE_LAKE="$work/lake" node --input-type=module --eval "
  await import('./dist/functions/index.js');
  await import('./dist/functions/run/activities.js');" 2>"$work/load.log" || { cat "$work/load.log"; exit 1; }
printf 'carrier_id,carrier_name\nC99,Remote Haulage\n' >carriers.csv
node dist/cli/main.js run carriers.csv >/dev/null
echo "The pruned app loads and runs. Its packages went from $before MB to $(du -sm node_modules | cut -f1) MB."
