rule warm_kernels:
    """Compile the solvers once, so that the jobs which wait for this one find them in the cache."""
    input:
        check=unless_compiled,
    output:
        touch(update(paths.kernels_ready)),
    log:
        paths.study_log("warm_kernels"),
    priority: 1
    resources:
        mem_mb=1000,
    script:
        "../scripts/warm_kernels.py"
