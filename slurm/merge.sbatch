#!/bin/bash
# Joins the shards of an array. It keeps them: remove them when you have looked at the result.
# Arguments: N OUTPUT [options of `pulsemill merge`]
#SBATCH --job-name=pulsemill-merge
#SBATCH --requeue --open-mode=append --signal=USR1@120

export PULSEMILL_SLURM=${PULSEMILL_SLURM:-$SLURM_SUBMIT_DIR/slurm}
# shellcheck source=slurm/common.sh
source "$PULSEMILL_SLURM/common.sh" || exit

shards=()
for ((index = 1; index <= $1; index++)); do shards+=("$(shard_file "$2" "$index" "$1")"); done
export SRUN_CPUS_PER_TASK=${SLURM_CPUS_PER_TASK:-1}  # which some versions of srun do not take from the job
status=0
run_ranks merge --require-complete "${shards[@]}" -o "$2" "${@:3}" || status=$?
((status == 75)) || exit "$status"
requeue
