#!/bin/sh
# Runs a compare or tables command as a Slurm job array, and then merges its shards.
#
#   submit.sh SHARDS OUT brownfield compare --problem ca --nodes 10,20 --solver lm --solver ga0
#
# OUT must be on a file system that all nodes share. Submitting again resumes.
# sbatch takes further settings from its environment, such as SBATCH_PARTITION
# and SBATCH_TIMELIMIT. The script prints the number of the merge job.
set -eu
if [ $# -lt 4 ]; then
	echo "usage: $0 SHARDS OUT PROGRAM compare|tables [FLAG...]" >&2
	exit 2
fi
shards=$1 out=$2
shift 2
mkdir -p "$out"

array=$(
	sbatch --parsable --job-name brownfield --array "1-$shards" --cpus-per-task "${CPUS_PER_SHARD:-1}" \
		--output "$out/shard-%a.log" /dev/stdin "$shards" "$out" "$@" <<'JOB'
#!/bin/sh
shards=$1 out=$2
shift 2
exec "$@" --workers "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out/shard-$SLURM_ARRAY_TASK_ID"
JOB
)

# The merge runs even if a shard failed, so that its log names that shard.
sbatch --parsable --job-name brownfield-merge --dependency "afterany:${array%%;*}" \
	--output "$out/merge.log" /dev/stdin "$1" "$out" <<'JOB'
#!/bin/sh
exec "$1" merge "$2"/shard-*/ --out "$2"
JOB
