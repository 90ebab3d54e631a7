#!/usr/bin/env bash
# One sweep across many machines:  sbatch scripts/mpi.slurm CONFIG OUT.h5
# A job that is pre-empted is requeued, and resumes. For GPUs, ask for one task to a GPU.
#SBATCH --job-name=bucklemap
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=08:00:00
#SBATCH --requeue
set -euo pipefail

# Unbound, so that each rank's threads can use all its machine's cores.
exec mpirun --bind-to none "${BUCKLEMAP:-bucklemap}" sweep "$1" -o "$2" --skip-finished
