"""The HTTP API, the commands, the file formats and the planner's page."""
