# Copy this to .github/workflows/ in a library that `sizecert archive` keeps certified.
# Set the repository variables SIZECERT_URL and SIZECERT_REVISION to sizecert's repository and to
# the commit of it that you trust. The verifier builds with Rust alone.
name: Termination

on: [push, pull_request]

permissions:
  contents: read

env:
  # The folder that holds sizecert-manifest.json.
  ARCHIVE: .
  # What you gave `sizecert archive` of -I and --assume, and --only if you trust only some methods.
  FLAGS: ""

jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4

      - id: cache
        uses: actions/cache@v4
        with:
          path: ~/.cargo/bin/sizecert-verify
          key: sizecert-verify-${{ runner.os }}-${{ runner.arch }}-${{ vars.SIZECERT_REVISION }}

      - name: Build the verifier
        if: steps.cache.outputs.cache-hit != 'true'
        env:
          URL: ${{ vars.SIZECERT_URL }}
          REVISION: ${{ vars.SIZECERT_REVISION }}
        run: cargo install --locked --git "$URL" --rev "$REVISION" sizecert-verifier

      # CERTIFIED NO exits 0 too, so the first line decides.
      - name: Recheck every certificate
        run: |
          sizecert-verify --archive "$ARCHIVE" $FLAGS | tee "$RUNNER_TEMP/result"
          test "$(head -n 1 "$RUNNER_TEMP/result")" = "CERTIFIED YES"
