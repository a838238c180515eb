#!/bin/sh
# Opens, refreshes or checks the notebooks. All that it installs goes in .notebook/.
# Usage: [DIR=FOLDER] scripts/notebook.sh lab [OPTION OF JUPYTERLAB...]
#        scripts/notebook.sh register | refresh [NOTEBOOK...] | check [NOTEBOOK...]
set -eu

fail() {
    printf 'error: %s\n' "$1" >&2
    exit 2
}

case "${1:-}" in
lab | register | refresh | check) ;;
*) fail "usage: $0 lab|register|refresh|check [ARGUMENT...]" ;;
esac

scripts=$(cd "$(dirname "$0")" && pwd -P)
venv=$(dirname "$scripts")/.notebook/venv
requirements=$scripts/notebook/requirements.txt
again="Then run the same command again: it carries on from here."

find_python() {
    for python in ${PYTHON:+"$PYTHON"} python3 python3.14 python3.13 python3.12 python3.11 python; do
        "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
        [ -z "${PYTHON:-}" ] || fail "PYTHON=$PYTHON is not Python 3.11 or later. Correct it, or unset it."
    done
    fail "JupyterLab needs Python 3.11 or later, and there is none on the PATH.
Install it (apt install python3-venv, brew install python, or from python.org), or set PYTHON to its path.
$again"
}

# The copy of the requirements is written last, so it marks a finished installation.
if ! cmp -s "$requirements" "$venv/requirements.txt" || ! "$venv/bin/python" -c '' 2>/dev/null; then
    find_python
    echo "Installing JupyterLab into $venv: about a minute, once." >&2
    "$python" -m venv --clear "$venv" ||
        fail "$python could not make a virtual environment. On Debian and Ubuntu, apt install python3-venv.
$again"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --requirement "$requirements" ||
        fail "pip could not install JupyterLab; its message is above. Check the network and the disk space.
$again"
    cp "$requirements" "$venv/requirements.txt"
fi

[ "$1" != check ] || "$venv/bin/python" "$scripts/notebook/test_check.py" --quiet
exec "$venv/bin/python" "$scripts/notebook/main.py" "$@"
