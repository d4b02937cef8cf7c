"""Shopplan, a job-shop scheduling service. Its public surface is the HTTP API, the commands and the settings."""

__version__ = "0.1.0"
