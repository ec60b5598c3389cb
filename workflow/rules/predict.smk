rule predict:
    """Compute isotherms, phase diagrams and bubble points from the parameters."""
    input:
        earlier=earlier("predict"),
        kernels=kernels("predict"),
        check=unless_current("predict"),
    output:
        result=update(paths.result("{system}", "predict")),
        predictions=update(directory(paths.folder("{system}", "predictions"))),
        receipt=update(paths.receipt("{system}", "predict")),
    log:
        paths.log("{system}", "predict"),
    resources:
        mem_mb=1000,
    params:
        settings=param("predict", "settings"),
        components=param("predict", "components"),
        code=param("predict", "code"),
    script:
        "../scripts/run_step.py"
