# Snakemake reads this by itself, as profiles/default beside the Snakefile.
rerun-incomplete: true # resume after a kill
keep-going: true
scheduler: greedy # the default one solves an integer program over all remaining jobs before it starts each
scheduler-subsample: 50 # or each round looks at the inputs of every job that is ready
