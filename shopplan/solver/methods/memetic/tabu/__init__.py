"""Tabu search on critical paths."""
