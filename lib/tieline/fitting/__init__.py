"""One engine for every fit: named parameters, the optimiser, dependence on T, folds, intervals, ranking."""
