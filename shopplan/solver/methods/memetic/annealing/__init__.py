"""Every feature and objective: annealing with exact re-timing, inside a population."""
