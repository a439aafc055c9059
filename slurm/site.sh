# shellcheck shell=bash disable=SC2034
# The settings of your site: the only file here that you need to edit.
# To keep them elsewhere, copy this file and put the copy's path in PULSEMILL_SITE.

account=""                      # empty for your default
partition=""                    # empty for the default
modules=()                      # those that the program was built with, such as (gcc openmpi hdf5 petsc fftw)
program=""                      # empty for the checkout's build/pulsemill, or else the one on the PATH

nodes=2                         # for `submit run`; a shard or a cohort takes one node
ranks_per_node=16
time_limit=01:00:00             # of one attempt; a job that needs longer requeues itself
merge_time_limit=04:00:00       # the same for the merge of shards, which takes one node
warning_seconds=120             # the run starts to checkpoint and stop this long before the limit
most_requeues=100
sbatch_options=(--mem-per-cpu=1G)
srun_options=(--mpi=pmix)       # Open MPI cannot start under plain srun; MPICH's family takes --mpi=pmi2
