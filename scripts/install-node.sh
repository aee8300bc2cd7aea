#!/usr/bin/env bash
# Installs the later Node releases that the tests run on: conda-forge's builds where there is
# micromamba, and otherwise the copies that a third party publishes as npm's `node` package.
set -euo pipefail
cd "$(dirname "$0")/.."

for major in 22 24; do
  # Linters and test runners skip node_modules, and npm leaves its dot folders alone.
  prefix="$PWD/test/toolchains/node_modules/.node/$major"
  [ -x "$prefix/bin/node" ] && continue
  rm -rf "$prefix"
  if command -v micromamba >/dev/null; then
    micromamba create --yes --quiet --prefix "$prefix" \
      --override-channels --channel conda-forge "nodejs=$major"
  else
    # The package's install script is what fetches the binary.
    mkdir -p "$prefix"
    echo '{ "private": true, "allowScripts": { "node": true } }' >"$prefix/package.json"
    npm install --prefix "$prefix" --no-audit --no-fund "node@$major"
    ln -s node_modules/node/bin "$prefix/bin"
  fi
  "$prefix/bin/node" --version | grep "^v$major\."
done
