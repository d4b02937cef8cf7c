"""What the solver runs on: the compiler, threads, cores and child processes."""
