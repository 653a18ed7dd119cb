#!/usr/bin/env bash
# Runs gofmt, go vet and staticcheck on the Go in the repository.
set -euo pipefail
cd "$(dirname "$0")/.."

unformatted=$(git ls-files -z '*.go' | xargs -0 gofmt -l)
if [ -n "$unformatted" ]; then
  printf 'not gofmt-clean:\n%s\n' "$unformatted" >&2
  exit 1
fi

# Go under test/ needs a generated package beside it, so the tests that build it vet it.
for module in src/targets/go/runtime generated-samples idl-examples idl-examples/observability/go; do
  (cd "$module" && go vet ./... && staticcheck ./...)
done
