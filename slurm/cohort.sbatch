#!/bin/bash
# One of several cohorts, as a task of the array 1-N, where N configs are given.
# Arguments: FOLDER N CONFIG... [options of `pulsemill run`]
#SBATCH --job-name=pulsemill-cohort
#SBATCH --requeue --open-mode=append --signal=USR1@120

export PULSEMILL_SLURM=${PULSEMILL_SLURM:-$SLURM_SUBMIT_DIR/slurm}
# shellcheck source=slurm/common.sh
source "$PULSEMILL_SLURM/common.sh" || exit

config=${*:2 + SLURM_ARRAY_TASK_ID:1}
run_until_done "$config" "$(cohort_file "$1" "$config")" "${@:3 + $2}"
