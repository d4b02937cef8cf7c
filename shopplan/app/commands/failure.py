"""How a command ends when it cannot do its work."""


class CommandError(Exception):
    """Its message goes to stderr. The status is 2 for a wrong invocation, and 1 for anything else."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status
