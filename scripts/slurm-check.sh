#!/usr/bin/env bash
# Starts a private one-node Slurm, runs a small report through scripts/slurm/, and compares the result
# with a local run: slurm-check.sh BINARY. It keeps everything in a temporary folder, talks to
# 127.0.0.1 alone, and stops its daemons when it ends. SLURM_CHECK_PORT moves its two ports.
set -euo pipefail

binary=$(realpath "${1:?usage: $0 BINARY}")
scripts=$(dirname "$(realpath "$0")")
port=${SLURM_CHECK_PORT:-26817}
options=(--quick --only "support,noisy-dct,deblur-noisy" --seed 7)
PATH=$PATH:/usr/sbin

for program in munged slurmctld slurmd sbatch; do
    if ! command -v "$program" > /dev/null; then
        echo "error: $program is missing. On Debian: apt install slurmctld slurmd slurm-client munge" >&2
        exit 2
    fi
done

# The check must not take settings from, or send jobs to, a real cluster.
unset "${!SLURM_@}" "${!SBATCH_@}"
work=$(mktemp -d)
export SLURM_CONF=$work/slurm.conf
daemons=()

finish() {
    local status=$?
    if ((status != 0)); then
        tail -n 15 "$work"/*.log "$work"/cluster/logs/*.log >&2 || true
        timeout 10 scancel --me 2> /dev/null || true
    fi
    if ((${#daemons[@]} > 0)); then
        kill "${daemons[@]}" 2> /dev/null || true
        wait
    fi
    rm -rf "$work"
}
trap finish EXIT

# await SECONDS WHAT COMMAND...
await() {
    local deadline=$((SECONDS + $1)) what=$2
    shift 2
    until "$@"; do
        if ((SECONDS > deadline)); then
            echo "error: gave up waiting for $what" >&2
            exit 1
        fi
        sleep 0.5
    done
}

start() {
    "$@" > "$work/$1.log" 2>&1 &
    daemons+=($!)
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2> /dev/null) == idle ]]; }
queue_is_empty() { local jobs && jobs=$(squeue --noheader) && [[ -z $jobs ]]; }
digests() { grep '"digest"\|"sha256"' "$1/manifest.json"; }

mkdir "$work/state" "$work/spool"
(umask 077 && head -c 128 /dev/urandom > "$work/munge.key")
echo "CgroupPlugin=${SLURM_CGROUP:-cgroup/v1}" > "$work/cgroup.conf"
cat > "$SLURM_CONF" << END
ClusterName=ratioprox-check
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
PartitionName=check Nodes=localhost Default=YES State=UP
END

start munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed"
await 30 "munge" test -S "$work/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
await 60 "the node" node_is_idle

merge=$(RATIOPROX=$binary "$scripts/slurm/submit.sh" 3 "$work/cluster" "${options[@]}")
await 600 "the jobs" queue_is_empty
if [[ $(scontrol show job "$merge") != *JobState=COMPLETED* ]]; then
    echo "error: the merge job did not complete" >&2
    exit 1
fi

"$binary" report "${options[@]}" --out "$work/local" > "$work/local.log" 2>&1
expected=$(digests "$work/local")
diff <(digests "$work/cluster") - <<< "$expected"
test -s "$work/cluster/index.html"
echo "three Slurm tasks and their merge gave the $(wc -l <<< "$expected") digests of a local run"
