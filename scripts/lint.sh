#!/usr/bin/env bash
# Runs every formatter and linter. With --fix, rewrites the formatting and stops.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/clients/web/node_modules/.bin:$PATH

files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

if [[ ${1:-} == --fix ]]; then
  files '*.cc' '*.h' | xargs -0 clang-format-19 -i
  buf format -w proto
  npm --prefix clients/web run --silent format
  exit
fi

echo "clang-format"
files '*.cc' '*.h' | xargs -0 clang-format-19 --dry-run -Werror

echo "buf"
buf lint proto
for released in proto/released/*.binpb; do buf breaking proto --against "$released"; done
buf format --diff --exit-code proto

echo "shellcheck"
files run .ci/run '*.sh' 'deploy/debian/p*' | xargs -0 shellcheck -x

echo "flake8, mypy"
files '*.py' | xargs -0 /usr/bin/python3 -m flake8
files 'clients/*.py' | xargs -0 /usr/bin/python3 -m mypy

echo "promtool"
promtool check rules deploy/alerts.yml

echo "tsc, ESLint"
npm --prefix clients/web run --silent lint

echo "clang-tidy"
scripts/tidy.sh
