# shellcheck shell=bash
# What the scripts in this folder share. PULSEMILL_SLURM is the folder, since Slurm runs a copy of each job script.

set -euo pipefail

# shellcheck source=slurm/site.sh
source "${PULSEMILL_SITE:-$PULSEMILL_SLURM/site.sh}"

if ((${#modules[@]})); then
  set +u  # module systems read unset variables
  module load "${modules[@]}"
  set -u
fi
if [[ -z $program ]]; then
  program=$PULSEMILL_SLURM/../build/pulsemill
  [[ -x $program ]] || program=pulsemill
fi

refuse() {
  echo "error: $*" >&2
  exit 2
}

refuse_overwrite() {
  for word; do
    [[ $word != --overwrite* ]] || refuse "--overwrite would start afresh at every requeue; remove the old file instead"
  done
}

# shard_file OUTPUT I N
shard_file() { echo "${1%.h5}.shard-$2-of-$3.h5"; }

# cohort_file FOLDER CONFIG
cohort_file() {
  local name=${2##*/}
  echo "$1/${name%.y*ml}.h5"
}

# Runs `pulsemill run "$@"` on the job's ranks. If that drains before it is done, the job goes back in the queue.
run_until_done() {
  refuse_overwrite "$@"
  local status=0 job=$SLURM_JOB_ID
  srun --kill-on-bad-exit=1 "${srun_options[@]}" "$program" run "$@" || status=$?
  ((status == 75)) || return "$status"

  if ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
    echo "error: not done after $most_requeues requeues; submit the job again to go on" >&2
    return 75
  fi
  # One task's job number is also that of its whole array.
  [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  echo "Requeueing job $job" >&2
  scontrol requeue "$job"
  return 75
}
