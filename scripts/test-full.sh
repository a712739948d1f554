#!/usr/bin/env bash
# Installs what the tests need on Debian, then runs them all. A skipped test is a failure.
set -euo pipefail
cd "$(dirname "$0")/.."
export PATH="$PATH:/usr/sbin:/sbin"

missing=()
while read -r program package; do
  command -v "$program" >/dev/null || missing+=("$package")
done < <(grep -E '^\w' scripts/test-tools.txt)

if ((${#missing[@]} > 0)); then
  echo "Installing Debian packages: ${missing[*]}"
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

if [[ ! node_modules/.package-lock.json -nt package-lock.json ]]; then
  echo "Installing npm packages: npm ci"
  npm ci
fi

export CI=true
echo "Installing the packed package into temporary folders, to test it there"
npx vitest run --mode package
npx vitest run
