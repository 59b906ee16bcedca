source .ci/lib.sh

# An independent Delta reader. At 540 MB, and with no Windows build, it stays out of the project's dependencies.
version=3.4.0
case "$(uname -s)" in
  Linux | Darwin) ;;
  *) skip "chdb has no build for this system" ;;
esac

export CHDB_FOLDER="${XDG_CACHE_HOME:-$HOME/.cache}/freightlake/chdb-$version"
if [[ ! -f $CHDB_FOLDER/installed ]]; then
  mkdir -p "$CHDB_FOLDER"
  npm install --prefix "$CHDB_FOLDER" --no-audit --no-fund --ignore-scripts "chdb@$version"
  touch "$CHDB_FOLDER/installed"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TMPDIR=$scratch npx vitest run --project chdb
