"""What a Python user calls: `read`, `fit` and their result. A study runs the same `stages`."""
