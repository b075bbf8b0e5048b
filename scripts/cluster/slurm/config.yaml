# A Snakemake 7 profile that submits each job with sbatch. Set SBATCH_PARTITION and SBATCH_ACCOUNT in
# the environment, and change the resources with --default-resources.
cluster: >-
  sbatch --parsable --job-name=matchproof-{rule} --output=.snakemake/slurm-%j.out
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
cluster-status: status
cluster-cancel: scancel
default-resources:
  - mem_mb=4000
  - runtime=240
jobs: 100
# A shard that Slurm has ended goes on from its last record.
restart-times: 2
latency-wait: 60
keep-going: true
