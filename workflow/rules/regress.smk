rule regress:
    """Fit the models' parameters to the measurements."""
    input:
        earlier=earlier("regress"),
        kernels=kernels("regress"),
        check=unless_current("regress"),
    output:
        result=update(paths.result("{system}", "regress")),
        receipt=update(paths.receipt("{system}", "regress")),
    log:
        paths.log("{system}", "regress"),
    resources:
        mem_mb=1000,
    params:
        settings=param("regress", "settings"),
        components=param("regress", "components"),
        code=param("regress", "code"),
    script:
        "../scripts/run_step.py"
