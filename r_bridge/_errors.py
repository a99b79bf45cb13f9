class RUnavailableError(RuntimeError):
    """R, rpy2 or an R package is missing or does not fit. The message has the command to run."""


class RError(RuntimeError):
    """R stopped with an error."""


class RWarning(UserWarning):
    """R gave a warning."""
