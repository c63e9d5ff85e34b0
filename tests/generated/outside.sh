#!/usr/bin/env bash
# A new crate that depends on this repository by a git URL goes from 1.0.0 to 2.0.0.
# It builds the committed HEAD. EVOLVENT may name the command's binary.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
[[ -n ${EVOLVENT:-} ]] || { (cd "$repository" && cargo build --quiet -p evolvent-cli) && EVOLVENT=$repository/target/debug/evolvent; }
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$repository/target}
crate=$(mktemp -d)
trap 'rm -rf "$crate"' EXIT
cd "$crate"

fail() { echo "FAILED: $1" >&2; cat log >&2; exit 1; }
says() { for text in "$@"; do grep -qF -- "$text" log || fail "the output lacks: $text"; done; }
runs() { cargo run >log 2>&1 || fail "the program should run"; says "$@"; }
is_refused() { ! cargo build >log 2>&1 || fail "the build should fail"; says "$@"; }
compiles_nothing() { cargo build >log 2>&1 && ! grep -q Compiling log || fail "nothing should be compiled"; }

# contract VERSION REQUIRED [MORE_KEYS]
contract() {
  cat >"contracts/events/order.placed/$1.yaml" <<YAML
id: order.placed
version: $1
description: A customer completed checkout.
payload:
  type: object
  required: [$2]
  properties:
    order_id: {type: string, maxLength: 8}
    currency: {type: string}
${3:-}
YAML
}

program() {
  cat >src/main.rs <<RUST
use evolvent::Event;
use events::order_placed::*;
mod events { evolvent::include_events!(); }
fn print(event: impl Event) { println!("{}", String::from_utf8(event.to_json().unwrap()).unwrap()) }
fn main() { $1 }
RUST
}

mkdir -p src contracts/events/order.placed
cp "$repository/Cargo.lock" .
cat >Cargo.toml <<TOML
[package]
name = "outside"
edition = "2024"
[dependencies]
evolvent = { git = "file://$repository" }
[build-dependencies]
evolvent-codegen = { git = "file://$repository" }
[profile.dev]
debug = false
TOML
echo 'fn main() -> Result<(), evolvent_codegen::Error> { evolvent_codegen::generate("contracts") }' >build.rs
echo 'format: 1' >contracts/evolvent.yaml
contract 1.0.0 order_id
program 'print(v1::OrderPlaced::new("A1"))'
runs '{"order_id":"A1"}'
compiles_nothing
echo notes >NOTES.md
compiles_nothing

contract 1.1.0 'order_id, currency'
is_refused 'error[required-added]' 'events/order.placed/1.1.0.yaml:6:' 'would be refused: {"order_id"'

rm contracts/events/order.placed/1.1.0.yaml
contract 1.0.0 order_id $'status: deprecated\ndeprecation: {notice: It has no currency.}'
contract 2.0.0 'order_id, currency'
program 'let _ = AnyVersion::from_json_at(b"{}", "1").map(|event| event.into_latest(&()));'
is_refused 'the upgrade from `v1::OrderPlaced` to `v2::OrderPlaced` is missing'
program 'print(v1::OrderPlaced::new("A1")); print(v2::OrderPlaced::new("B2", "EUR"))'
runs '{"order_id":"A1"}' '{"order_id":"B2","currency":"EUR"}' 'It has no currency.'

"$EVOLVENT" lock >log 2>&1 || fail "lock should publish"
sed -i.old 's/completed checkout/paid/' contracts/events/order.placed/2.0.0.yaml && rm contracts/events/order.placed/*.old
runs '"B2"'
compiles_nothing
sed -i.old 's/maxLength: 8/maxLength: 9/' contracts/events/order.placed/2.0.0.yaml && rm contracts/events/order.placed/*.old
is_refused 'events/order.placed/2.0.0.yaml' 'published'
echo "a crate outside the repository builds, refuses and rebuilds as it should"
