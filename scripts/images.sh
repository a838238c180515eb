#!/usr/bin/env bash
# Fetches the paper's two images, whose licence does not let us ship them: images.sh URL FOLDER.
set -euo pipefail

source=${1:?usage: $0 URL FOLDER}
folder=${2:?usage: $0 URL FOLDER}

fail() {
    echo "images: $*" >&2
    exit 1
}

digest() {
    if command -v sha256sum > /dev/null; then sha256sum; else shasum -a 256; fi < "$1" | cut -d ' ' -f 1
}

# A file gets its name only once it is whole and has the right digest.
fetch() {
    local name=$1 expected=$2
    [[ -f $folder/$name && $(digest "$folder/$name") == "$expected" ]] && return
    curl --fail --location --silent --show-error --output "$partial" --url "$source/$name" ||
        fail "could not fetch $source/$name. If you have the images, run: make report IMAGES=DIR"
    [[ $(digest "$partial") == "$expected" ]] ||
        fail "$source/$name is not the paper's image: its SHA-256 digest is not $expected"
    mv "$partial" "$folder/$name"
}

command -v curl > /dev/null || fail "curl was not found; install it and try again"
mkdir -p "$folder"
partial=$folder/.partial.$$
trap 'rm -f "$partial"' EXIT
fetch barbara.png 6a773a9dbb85d072d27df58c805d05ccedeb5b8ebc0024f762f60076396ff17c
fetch fingerprint.png 2e3a06a8b9e2edeb5f7a895c83d8c166de5b8acf56095bedff49dbf593b7a380
echo "The images are in $folder. They come from Portilla's denoising test set."
