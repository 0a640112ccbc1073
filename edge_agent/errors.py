"""Errors whose message is meant for the user: what is wrong, where, and what to do."""


class PixelwireError(Exception):
    """Shown as its message alone, with no traceback."""


class ConfigError(PixelwireError):
    """The config file, or a file that it names, cannot be used."""


class CommandError(PixelwireError):
    """A command was refused and changed nothing."""


class OutputError(PixelwireError):
    """A strip cannot be driven."""


class BrokerError(PixelwireError):
    """The broker cannot be reached, or refused us."""
