# shellcheck shell=bash
# Installing, configuring and building, for the scripts beside this file. All of it speaks on standard error
# and leaves standard input unread, since both other streams belong to the program that runs afterwards.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build=$root/build

# GoogleTest is here so that every script configures build/ alike.
# shellcheck disable=SC2034  # read by the scripts that source this file
build_packages=(
  g++ cmake ninja-build
  libbenchmark-dev libboost-math-dev libcli11-dev libeigen3-dev libfast-float-dev libfmt-dev
  libgmock-dev libgtest-dev libhwy-dev librapidcheck-dev libsdp-dev libstb-dev nlohmann-json3-dev zlib1g-dev
)

say() { printf 'firmly: %s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 2
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) && return
  printf '%s\n' "$output" >&2
  return 1
}

has() { command -v "$1" >/dev/null; }

is_debian() { has apt-get && grep -qsx 'ID=debian' /etc/os-release; }

# install_packages PACKAGE...: makes sure of these Debian packages.
install_packages() {
  local wanted=("$@")
  if ! is_debian; then
    # CMake names any library that is missing.
    if has cmake && has ninja && [[ -f $build/build.ninja ]]; then return; fi
    say "packages are installed only on Debian; this system needs its equivalents of: ${wanted[*]}"
    if has cmake && has ninja; then return; fi
    fail "cmake or ninja is missing"
  fi

  local known package missing=()
  known=$(dpkg-query --show --showformat='<${Package} ${db:Status-Status}>' "${wanted[@]}" 2>/dev/null || true)
  for package in "${wanted[@]}"; do
    [[ $known == *"<$package installed>"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get --yes -o DPkg::Lock::Timeout=120)
  if (($(id -u) != 0)); then
    has sudo || fail "there is no sudo here; as root, run: apt-get install ${missing[*]}"
    apt=(sudo "${apt[@]}")
  fi
  say "installing ${missing[*]}"
  quietly "${apt[@]}" update || say "going on with the package lists as they are"
  quietly "${apt[@]}" install --no-install-recommends "${missing[@]}" ||
    fail "could not install them; as root, run: apt-get install ${missing[*]}"
}

# prepare_environment FOLDER REQUIREMENTS: makes sure of a virtual environment with these packages.
prepare_environment() {
  cmp -s "$2" "$1/requirements.txt" && return
  say "installing the packages of ${2#"$root/"} in $1"
  local python=python3
  if is_debian; then python=/usr/bin/python3; fi
  "$python" -m venv --clear "$1" || fail "could not make $1"
  quietly "$1/bin/pip" install --requirement "$2" || fail "could not install the packages of $2"
  cp "$2" "$1/requirements.txt"
}

# One compiler for each core, but no more than one for each 1.5 GB of free memory.
job_count() {
  local jobs kilobytes
  jobs=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  kilobytes=$(sed -n 's/^MemAvailable: *\([0-9]*\) kB/\1/p' /proc/meminfo 2>/dev/null || true)
  if [[ -n $kilobytes ]] && ((kilobytes / 1500000 < jobs)); then jobs=$((kilobytes / 1500000)); fi
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((jobs > 0 ? jobs : 1))}"
}

# one_at_a_time COMMAND...: two scripts may start together, as in a pipeline, but only one may write to build/.
one_at_a_time() {
  mkdir -p "$build"
  (
    if has flock; then flock 9; fi
    "$@" 9>&-
  ) 9>"$build/.lock"
}

# configure [-DNAME=VALUE...]: brings build/ up to date. Settings stay until they are given another value.
configure() {
  if [[ -f $build/build.ninja ]] && (($# == 0)); then
    quietly ninja -C "$build" build.ninja
  else
    say "configuring $build"
    quietly cmake -S "$root" -B "$build" -G Ninja "$@"
  fi || fail "could not configure $build"
}

# compile TARGET: silent when there is nothing to do.
compile() {
  local line started=false
  NINJA_STATUS='[%f/%t] ' ninja -C "$build" -j "$(job_count)" "$1" 2>&1 </dev/null | while IFS= read -r line; do
    case $line in
      'ninja: Entering directory'* | 'ninja: no work to do.' | *'Re-checking globbed directories'*) continue ;;
    esac
    $started || say "building $1; the first time takes a few minutes"
    started=true
    printf '%s\n' "$line" >&2
  done || fail "the build failed"
}
