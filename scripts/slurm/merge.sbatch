#!/usr/bin/env bash
#SBATCH --job-name=ratioprox-merge
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=4G
#SBATCH --time=00:30:00
#
# The job that submit.sh makes wait for the array: merge.sbatch BINARY SHARDS OUT.
set -euo pipefail

binary=$1 shards=$2 out=$3
folders=()
for ((index = 0; index < shards; index++)); do
    folders+=("$out/shards/$index")
done
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
exec "$binary" merge "${folders[@]}" --out "$out"
