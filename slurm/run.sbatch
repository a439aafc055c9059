#!/bin/bash
# One database on any number of nodes that share a file system. It requeues itself until it is done.
# Arguments: CONFIG OUTPUT [options of `pulsemill run`]
#SBATCH --job-name=pulsemill
#SBATCH --requeue --open-mode=append --signal=USR1@120

export PULSEMILL_SLURM=${PULSEMILL_SLURM:-$SLURM_SUBMIT_DIR/slurm}
# shellcheck source=slurm/common.sh
source "$PULSEMILL_SLURM/common.sh" || exit

run_until_done "$@"
