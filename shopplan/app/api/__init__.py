"""The HTTP API. It loads no compiler and no solver."""
