#!/usr/bin/env bash
# Renews report/reference from its specs, and says what moved: reference.sh BINARY.
set -euo pipefail

binary=$(realpath "${1:?usage: $0 BINARY}")
cd "$(dirname "$0")/.."
reference=report/reference
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

specs=()
for spec in "$reference"/specs/*.toml; do
    specs+=(--spec "$spec")
done
"$binary" report "${specs[@]}" --out "$work/new" > /dev/null

# What a rerun of the old specs cannot show: the methods and experiments that came or went.
methods() {
    for table in "$1"/results/*.csv; do
        awk -F, -v id="$(basename "$table" .csv)" \
            'NR == 1 { while ($++column != "method") continue; next } { print id ", " $column }' "$table"
    done | sort -u
}

if [[ -f $reference/manifest.json ]]; then
    if "$binary" verify "$reference" > "$work/moved" 2>&1; then
        echo "No stored value moved."
    else
        echo "What moved (the stored run is the old one):"
        sed 's/^error: //' "$work/moved"
    fi
    diff <(methods "$reference") <(methods "$work/new") | sed -n 's/^</Dropped:/p; s/^>/Added:/p' || true
fi

rm -rf "$reference/results"
cp -r "$work/new/results" "$work/new/manifest.json" "$reference"
echo "Renewed $reference. Give the reason in the commit."
