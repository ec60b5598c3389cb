from tieline.cli.tabulate import fit_binaries

if __name__ == "__main__":
    fit_binaries()
