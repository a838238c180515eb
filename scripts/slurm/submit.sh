#!/usr/bin/env bash
# Runs `ratioprox report` on a Slurm cluster: an array of shards, then a job that merges them.
#
#   scripts/slurm/submit.sh SHARDS OUT [options of `ratioprox report`]
#
# RATIOPROX names the binary, which the nodes must see, as they must OUT. Slurm's own variables, such
# as SBATCH_ACCOUNT, SBATCH_PARTITION and SBATCH_TIMELIMIT, apply to both jobs. After a failure or a
# time limit, the same command carries on. It prints the id of the merge job.
set -euo pipefail

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS OUT [options of \`ratioprox report\`]" >&2
    exit 2
fi
if ! binary=$(command -v "${RATIOPROX:-ratioprox}"); then
    echo "error: there is no ratioprox here; put it on PATH, or name it in RATIOPROX" >&2
    exit 2
fi
binary=$(realpath "$binary")
scripts=$(dirname "$(realpath "$0")")
shards=$1
mkdir -p -- "$2/logs"
out=$(realpath -- "$2")
shift 2

# Slurm expands % in the name of a log.
logs=${out//%/%%}/logs
array=$(sbatch --parsable --array="0-$((shards - 1))" --output="$logs/shard-%a.log" \
    "$scripts/shard.sbatch" "$binary" "$shards" "$out" "$@")
# On a federation, the id is followed by `;cluster`.
array=${array%%;*}
merge=$(sbatch --parsable --dependency="afterok:$array" --kill-on-invalid-dep=yes \
    --output="$logs/merge.log" "$scripts/merge.sbatch" "$binary" "$shards" "$out")
echo "job $array runs $shards shards, and job ${merge%%;*} then writes $out/index.html" >&2
echo "${merge%%;*}"
