#!/bin/bash
# Joins the shards of an array. It keeps them: remove them when you have looked at the result.
# Arguments: N OUTPUT
#SBATCH --job-name=pulsemill-merge
#SBATCH --requeue --open-mode=append

export PULSEMILL_SLURM=${PULSEMILL_SLURM:-$SLURM_SUBMIT_DIR/slurm}
# shellcheck source=slurm/common.sh
source "$PULSEMILL_SLURM/common.sh" || exit

shards=()
for ((index = 1; index <= $1; index++)); do shards+=("$(shard_file "$2" "$index" "$1")"); done
"$program" merge --require-complete "${shards[@]}" -o "$2"
