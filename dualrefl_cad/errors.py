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
    """A flaw in an antenna that does exist. `share` is the fraction of the feed angles concerned."""

    code: str
    message: str
    share: float | None = None


def refuse(field: str, reason: str) -> DesignError:
    """The error for one field. `reason` continues the sentence that the field's name starts."""
    return DesignError(Problem(field, f"{field} {reason}"))


def forbid(warnings: tuple[DesignWarning, ...]) -> None:
    """Strict mode: raise the warnings, if there are any, as errors."""
    if warnings:
        raise DesignError(*(Problem(w.code, f"{w.code}: {w.message}") for w in warnings))
