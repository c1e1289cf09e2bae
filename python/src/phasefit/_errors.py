"""What the command's exit codes and warnings become."""


class PhaseFitError(Exception):
    """A fault of PhaseFit's, or too little memory; also the base of the other errors."""


class InputError(PhaseFitError, ValueError):
    """An argument is wrong, or a file cannot be read."""


class UnanswerableError(PhaseFitError):
    """The data cannot answer: the signal does not oscillate, say, or has too few cycles."""


class PhaseFitWarning(UserWarning):
    """Something that bears on a result. Its `code` stays the same from version to version, and its sentence may not."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
