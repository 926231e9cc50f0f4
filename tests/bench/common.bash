# shellcheck shell=bash
# What the benchmarks share. The folder $scratch goes when they end.
set -euo pipefail
tests=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${SHEARBED_BUILD:-$tests/../build}
export PATH=$build/bin:$build/bench:$PATH LC_ALL=C.UTF-8
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# shellcheck source=tests/numbers.bash
source "$tests/numbers.bash"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
