"""What users send and receive, and its checks. Imports no compiler and no solver, so the API can use it."""
