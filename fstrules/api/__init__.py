"""What the public functions do: they join learners, compilers and lookup."""
