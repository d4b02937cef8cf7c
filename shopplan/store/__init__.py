"""Settings, tables, the changes of state of a run, and the live progress stream."""
