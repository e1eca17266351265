"""The one error that users are meant to see."""


class InputError(ValueError):
    """Something the user supplied is wrong. The message names the cause and the fix."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key  # Lets a study file point at the line that holds the value.
