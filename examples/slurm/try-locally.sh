#!/bin/sh
# Starts a private one-node Slurm on loopback, runs submit.sh on it, and checks
# that the merged result equals a single run. It needs root, and Debian's
# slurm-wlm and munge. The argument is the brownfield program.
set -eu
program=$(realpath "$1")
here=$(dirname "$(realpath "$0")")
dir=$(mktemp -d)
stop() {
	for pid in "$dir"/*.pid; do [ ! -f "$pid" ] || kill "$(cat "$pid")" 2>/dev/null || true; done
	sleep 1
	rm -rf "$dir"
}
trap stop EXIT
chmod 755 "$dir"
cd "$dir"
mkdir state spool

export SLURM_CONF="$dir/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
mungekey --create --keyfile "$dir/munge.key"
munged --key-file "$dir/munge.key" --socket "$dir/munge.socket" --pid-file "$dir/munged.pid" \
	--log-file "$dir/munged.log" --seed-file "$dir/munged.seed"
slurmctld
slurmd

set -- compare --problem vpr --cost convex --nodes 6,8 --patterns 20 --solver sp --solver sp:case=5
"$here/submit.sh" 3 sharded "$program" "$@"
waited=0
while [ -n "$(squeue --noheader)" ] && [ $waited -lt 120 ]; do
	sleep 1
	waited=$((waited + 1))
done
if [ ! -f sharded/summary.csv ]; then
	tail -n 20 ./*.log sharded/*.log >&2
	exit 1
fi
"$program" "$@" --out single >/dev/null 2>&1
for run in sharded single; do
	sed 's/\(,[^,]*\)\{3\}$//' $run/summary.csv | cat - $run/pairs.csv >$run.txt # without the times
done
diff sharded.txt single.txt
echo "3 shards ran as a job array, and their merge equals a single run"
