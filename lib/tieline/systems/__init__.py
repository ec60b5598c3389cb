"""The kinds of system: their settings, models, fits and predictions. `kinds` says what each provides."""
