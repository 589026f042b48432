"""What can go wrong, and what is merely unwise."""

from dataclasses import dataclass


class DualreflError(Exception):
    """Base of every error that this project raises on purpose."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input. `message` is a whole sentence that names `field` itself."""

    field: str
    message: str


class DesignError(DualreflError, ValueError):
    """Bad input, or an antenna that cannot exist. `problems` holds every fault found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(problem.message for problem in self.problems)


class ExportError(DualreflError):
    """The input was good, but a file could not be made, or failed its check."""


@dataclass(frozen=True)
class DesignWarning:
    """A flaw in an antenna that does exist. `share` is the fraction of the feed angles concerned.

    A `note` is worth knowing but is no fault, so strict mode lets it pass.
    """

    code: str
    message: str
    share: float | None = None
    note: bool = False


def refuse(field: str, reason: str) -> DesignError:
    """The error for one field. `reason` continues the sentence that the field's name starts."""
    return DesignError(Problem(field, f"{field} {reason}"))


def forbid(warnings: tuple[DesignWarning, ...]) -> None:
    """Strict mode: raise the warnings, if there are any, as errors."""
    if faults := [warning for warning in warnings if not warning.note]:
        raise DesignError(*(Problem(w.code, f"{w.code}: {w.message}") for w in faults))
