#!/bin/bash
# A Slurm cluster of one node, for testing `osp bench run --slurm`.
#
#   slurm-local.sh COMMAND...     starts the cluster, runs the command against it, and stops the cluster
#   slurm-local.sh bash           does so for a shell, to try things by hand
#
# It needs root and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. All of it lives in a temporary
# folder and in a network namespace with only a loopback device, so it touches no cluster that the machine is part of.
set -euo pipefail

if [ $# -eq 0 ]; then
  echo "usage: $0 COMMAND..." >&2
  exit 2
fi
if [ "$1" != --in-namespace ]; then
  exec unshare --net "$0" --in-namespace "$@"
fi
shift

folder=$(mktemp -d)
host=$(hostname -s)
daemons=()
export SLURM_CONF=$folder/slurm.conf OSP_TEST_SLURM=1

await() {
  for _ in $(seq 150); do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.2
  done
  echo "gave up waiting for: $*" >&2
  tail -n 20 "$folder"/*.log >&2
  return 1
}
node_is_idle() { [ "$(timeout 5 sinfo --noheader --format=%t --partition=main)" = idle ]; }
queue_is_empty() { [ -z "$(timeout 5 squeue --noheader)" ]; }

stop() {
  if [ -n "${started-}" ]; then
    scancel --user=root || true
    await queue_is_empty || true
  fi
  if [ ${#daemons[@]} -gt 0 ]; then
    kill "${daemons[@]}" 2>/dev/null || true
    wait
  fi
  rm -rf "$folder"
}
trap stop EXIT

# Name resolution gives no IPv4 address while 127.0.0.1 is the only one.
ip link set lo up
ip address add 127.0.0.2/8 dev lo

# The small MaxArraySize lets a test with a few tasks reach it.
cat > "$SLURM_CONF" <<END
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=3
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes=$host Default=YES State=UP
PartitionName=other Nodes=$host State=UP
END

chmod 755 "$folder"
mkdir "$folder/state" "$folder/spool"
(umask 077 && head -c 128 /dev/urandom > "$folder/munge.key")
munged --foreground --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
  --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" > "$folder/munged.log" 2>&1 &
daemons+=($!)
await test -S "$folder/munge.socket"
for daemon in slurmctld slurmd; do
  "$daemon" -D > "$folder/$daemon.log" 2>&1 &
  daemons+=($!)
done
await node_is_idle
started=1

"$@"
