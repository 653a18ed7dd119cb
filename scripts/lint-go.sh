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

# A feature's runtime is a part of the core's package, so it is linted beside a copy of that.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for runtime in src/targets/*/go/runtime; do
  module="$scratch/$(basename "${runtime%/go/runtime}")"
  mkdir "$module"
  cp src/targets/go/runtime/{*.go,staticcheck.conf} "$runtime"/*.go test/support/go-deps/go.{mod,sum} "$module"
  (cd "$module" && go vet ./... && staticcheck ./...) || { echo "in $runtime" >&2; exit 1; }
done
