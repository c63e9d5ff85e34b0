# Functions that the steps share.

# Installs those of the named Debian packages that are missing.
need_packages() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Activates the virtual environment under target/ and passes its arguments to `pip install`.
need_python() {
  [[ -x target/venv/bin/pip ]] || python3 -m venv target/venv
  source target/venv/bin/activate
  pip install --quiet --disable-pip-version-check "$@"
}

# Installs Node if it is missing, and passes its arguments to `npm install` in target/npm, where earlier packages stay.
# Their commands are then on the PATH.
need_node() {
  command -v npm >/dev/null || need_packages nodejs npm
  npm install --prefix target/npm --no-audit --no-fund --ignore-scripts --loglevel=error "$@"
  export PATH=$PWD/target/npm/node_modules/.bin:$PATH
}

# The checkers of generated code, in one version for all steps.
need_typescript() {
  need_node typescript@5 "$@"
}
need_mypy() {
  need_python 'ruff>=0.17,<0.18' 'mypy>=2.5,<3' "$@"
  export RUFF_CACHE_DIR=$PWD/target/ruff MYPY_CACHE_DIR=$PWD/target/mypy
}

# Scores a language on the public corpus, and leaves the generated code under the given folder.
# The scorer empties its folder for each file, so each half has one file and a folder of its own.
score_corpus() {
  local language=$1 work=$2 shared=${SHARED:-../shared} status=0 real
  local sets=$shared/corpus/sets
  mkdir -p "$work"
  cat "$sets"/decode-{cdevents,iglu,reports}.jsonl >"$work/real.jsonl"
  CARGO_TARGET_DIR=$work/real "$shared"/tools/score "$language" "$work/real.jsonl" &
  real=$!
  CARGO_TARGET_DIR=$work/suite "$shared"/tools/score "$language" "$sets"/decode-suite.jsonl --open 1 || status=$?
  wait $real
  ((status == 0))
}

# Runs the ignored tests that the arguments select, and fails if there are none.
# Selecting by target, not by package, keeps the features of the plain test run, so nothing is compiled again.
ignored_tests() {
  cargo test --locked "$@" -- --ignored --show-output | tee target/ignored-tests.log
  grep -qE '^test result: ok\. [1-9]' target/ignored-tests.log
}
