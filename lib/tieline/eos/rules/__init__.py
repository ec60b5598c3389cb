"""The mixing rules, one to a file. `catalogue` lists them, and says what each provides."""
