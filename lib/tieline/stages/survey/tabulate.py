from tieline.cli.tabulate import select_from_survey

if __name__ == "__main__":
    select_from_survey()
