# Sourced by each check.
set -euo pipefail

skip() {
  echo "$1"
  exit 77
}

needs_shared() {
  [[ -d ../shared/tools ]] || skip "$1 (needs ../shared)"
}

install_debian_packages() {
  if dpkg -s "$@" >/dev/null 2>&1; then return; fi
  command -v apt-get >/dev/null || skip "this check installs $* with apt-get"
  local as_root=()
  if ((EUID != 0)); then as_root=(sudo); fi
  # Checks run side by side, and apt does not.
  (
    flock 9
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
  ) 9<.ci/lib.sh
}
