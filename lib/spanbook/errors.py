"""Errors whose message is meant for the user."""


class SpanbookError(Exception):
    """Work that could not be done. The command prints the message and exits with `exit_code`."""

    exit_code = 1


class InputError(SpanbookError, ValueError):
    """Input that cannot be used. The message names the key and the cause."""

    exit_code = 2


class MechanismError(InputError):
    """A structure that can move without straining."""
