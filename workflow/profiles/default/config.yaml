# Snakemake reads this by itself, as profiles/default beside the Snakefile.
rerun-incomplete: true # resume after a kill
rerun-triggers: [mtime, input, params] # `code` is a parameter, since Snakemake's own trigger goes by a script's date
scheduler: greedy # the default one solves an integer program over all remaining jobs before it starts each
scheduler-subsample: 50 # or each round looks at the inputs of every job that is ready
