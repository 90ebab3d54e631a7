#!/usr/bin/env bash
# One sweep as a job array, which needs no MPI. Then merge, once every shard has succeeded:
#   job=$(sbatch --parsable scripts/shards.slurm CONFIG OUT.h5)
#   sbatch --dependency=afterok:"$job" --wrap 'bucklemap merge OUT.shard*.h5 -o OUT.h5'
#SBATCH --job-name=bucklemap
#SBATCH --array=0-15
#SBATCH --cpus-per-task=8
#SBATCH --time=08:00:00
#SBATCH --requeue
set -euo pipefail

# Resubmit the array as it is: finished shards succeed at once, and the others resume. To resubmit
# only some tasks, set SHARDS to the size of the whole array.
shard=$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
exec "${BUCKLEMAP:-bucklemap}" sweep "$1" -o "${2%.h5}.shard$SLURM_ARRAY_TASK_ID.h5" \
  --shard "$shard" --skip-finished
