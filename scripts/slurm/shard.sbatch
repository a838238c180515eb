#!/usr/bin/env bash
#SBATCH --job-name=ratioprox-shard
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=04:00:00
#SBATCH --requeue
#
# One task of the array that submit.sh starts: shard.sbatch BINARY SHARDS OUT [options].
set -euo pipefail

binary=$1 shards=$2 out=$3
shift 3
export RAYON_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
exec "$binary" report "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out/shards/$SLURM_ARRAY_TASK_ID"
