"""The errors that compactgen raises on purpose."""

from os import PathLike


class CompactgenError(Exception):
    """A failure that the message explains in full; the command line exits with status 1."""


class InputError(CompactgenError, ValueError):
    """Bad input; the command line exits with status 2.

    >>> print(InputError("the size is negative", "Give a size above 0", file="a.xml", place="line 3"))
    a.xml, line 3: the size is negative. Give a size above 0.
    >>> print(InputError("there is no material 'coper'", "Did you mean copper?"))
    there is no material 'coper'. Did you mean copper?
    """

    def __init__(self, cause: str, remedy: str = "", *, file: str | PathLike[str] = "", place: str = "") -> None:
        where = ", ".join(text for text in (str(file), place) if text)
        message = " ".join(
            text if text.endswith("?") else text.rstrip(".") + "." for text in (cause, remedy) if text
        )
        super().__init__(f"{where}: {message}" if where else message)


class ConvergenceError(CompactgenError):
    """An iteration found no answer, so none is given."""
