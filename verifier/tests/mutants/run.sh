#!/bin/sh
# Runs cargo-mutants in place, with any further arguments. See docs/mutants.md.
set -eu
cd "$(dirname "$0")/../../.."
# A mutant may spin or fill the memory. The first failure is enough to catch it.
runner='["env", "RUSTC_BOOTSTRAP=1", "RUST_BACKTRACE=0", "prlimit", "--cpu=20", "--as=1610612736", "--core=0"]'
exec nice -n 10 cargo mutants --in-place --timeout 300 "$@" \
    --cargo-arg=--config --cargo-arg="target.'cfg(all())'.runner = $runner" \
    -- -- -Zunstable-options --fail-fast --test-threads=1 --skip attack::
