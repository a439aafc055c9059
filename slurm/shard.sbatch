#!/bin/bash
# One shard, as a task of the array 1-N.
# Arguments: N CONFIG OUTPUT [options of `pulsemill run`]
#SBATCH --job-name=pulsemill-shard
#SBATCH --requeue --open-mode=append --signal=USR1@120

export PULSEMILL_SLURM=${PULSEMILL_SLURM:-$SLURM_SUBMIT_DIR/slurm}
# shellcheck source=slurm/common.sh
source "$PULSEMILL_SLURM/common.sh" || exit

index=$SLURM_ARRAY_TASK_ID status=0
run_until_done "$2" "$(shard_file "$3" "$index" "$1")" --shard "$index/$1" "${@:4}" || status=$?
exit $((status == 3 ? 0 : status))  # failed subjects are on record, and must not hold back the merge
