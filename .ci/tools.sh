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

# Runs the ignored tests that the arguments select, and fails if there are none.
# Selecting by target, not by package, keeps the features of the plain test run, so nothing is compiled again.
ignored_tests() {
  cargo test --locked "$@" -- --ignored --show-output | tee target/ignored-tests.log
  grep -qE '^test result: ok\. [1-9]' target/ignored-tests.log
}
