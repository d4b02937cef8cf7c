"""Planning again from an earlier schedule: matching, the freeze, and what changed."""
