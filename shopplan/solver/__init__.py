"""Instances, schedules and the methods between them. Knows no HTTP, queue or database."""
