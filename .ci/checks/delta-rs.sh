source .ci/lib.sh

# A second outside reader, and an outside writer: delta-rs, as conda-forge builds it for Python.
version=1.5.0
folder="${XDG_CACHE_HOME:-$HOME/.cache}/freightlake/deltalake-$version"
if [[ ! -f $folder/installed ]]; then
  command -v micromamba >/dev/null || skip "this check installs deltalake with micromamba, which is not on the PATH"
  echo "Installing deltalake $version from conda-forge into $folder"
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" --channel conda-forge "deltalake=$version" pyarrow
  touch "$folder/installed"
fi

DELTALAKE_PYTHON="$folder/bin/python" npx vitest run --project delta-rs
