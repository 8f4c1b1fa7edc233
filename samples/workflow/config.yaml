# Paths are relative to this folder.
cohorts:
  by_group:
    data: ../../data/counts.tsv
    features: ../../data/features.tsv
    samples: ../../data/samples.tsv
    collections: ../../data/collections.json
    flags: --counts --min-pairs 500
  pooled:
    data: ../../data/counts.tsv
    features: ../../data/features.tsv
    samples: ../../data/samples.tsv
    collections: ../../data/collections.json
    flags: --counts --min-pairs 500 --group-column none

# Every cohort is run with each of these.
settings:
  greedy: --n-pcs 8
  weighted: --n-pcs 8 --method weighted

# For the comparison of methods on each cohort.
compare: --n-pcs 8 --methods top-pcs,greedy,shrink

# The independent studies to pool, and the setting whose models clean them. Here they are two groups of one cohort.
studies:
  tumor: {cohort: by_group, group: tumor}
  normal: {cohort: by_group, group: normal}
pool: greedy

threads: 2
mem_mb: 2000
runtime_minutes: 30
