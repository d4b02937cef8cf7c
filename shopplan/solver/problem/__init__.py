"""The flat arrays that methods work on, how they are built, and the one routine that times a plan."""
