"""Annealing for the makespan of shops with people and tools, with moves that are judged where they are made."""
