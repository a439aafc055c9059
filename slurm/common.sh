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

# Whether this attempt and the one before it both finished no subject. FILE.idle remembers the last one that did not.
# is_stalled FILE WHAT_THE_RUN_PRINTED
is_stalled() {
  local note=$1.idle
  if [[ $2 != *"Simulated 0 subjects"* ]]; then
    rm -f -- "$note"
  elif [[ $(cat -- "$note" 2>/dev/null) == "$SLURM_JOB_ID" ]]; then
    rm -f -- "$note"
    return 0
  else
    echo "$SLURM_JOB_ID" >"$note"
  fi
  return 1
}

# run_ranks ARGUMENT...
# Once the ranks have given up on a lost node, srun would go on waiting for it, so it is ended.
run_ranks() {
  local line log
  # The ranks need this script's modules, whatever the job itself was allowed to inherit.
  { exec {log}< <(SLURM_EXPORT_ENV=ALL exec srun --kill-on-bad-exit=1 "${srun_options[@]}" "$program" "$@" 2>&1 >&3); } 3>&1
  local launcher=$!
  while IFS= read -r -u "$log" line || [[ -n $line ]]; do
    printf '%s\n' "$line" >&2
    if [[ $line == error:*"; nothing heard from rank "* ]]; then
      sleep 3  # for the other ranks to leave
      kill -KILL "$launcher" 2>/dev/null || true
      return 75
    fi
  done
  wait "$launcher"
}

# Puts this job back in the queue, unless it has been there too often. Returns 75 either way.
requeue() {
  local job=$SLURM_JOB_ID
  if ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
    echo "error: not done after $most_requeues requeues; submit the job again to go on" >&2
    return 75
  fi
  # One task's job number is also that of its whole array. Any other array named here is that of a job that submitted us.
  [[ ${SLURM_ARRAY_JOB_ID:-} != "$job" ]] || job=${job}_$SLURM_ARRAY_TASK_ID
  echo "Requeueing job $job" >&2
  scontrol requeue "$job"
  return 75
}

# run_until_done CONFIG FILE [option of `pulsemill run`]...
# Runs on the job's ranks. If that stops before it is done, the job goes back in the queue.
run_until_done() {
  refuse_overwrite "$@"
  local status=0 said
  said=$(run_ranks run "$1" -o "$2" "${@:3}") || status=$?
  [[ -z $said ]] || echo "$said"

  if is_stalled "$2" "$said"; then
    echo "error: two attempts in a row finished no subject; raise time_limit, so that one fits in an attempt" >&2
    return 1
  fi
  ((status == 75)) || return "$status"
  ((${SLURM_RESTART_COUNT:-0} < most_requeues)) || rm -f -- "$2.idle"
  requeue
}
