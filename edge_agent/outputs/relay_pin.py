"""The GPIO pin that switches a relay, through libgpiod."""

import atexit
import errno
from pathlib import Path
from typing import TYPE_CHECKING

from edge_agent.advice import either
from edge_agent.errors import OutputError
from edge_agent.model.config import RelayConfig

if TYPE_CHECKING:
    import gpiod

NO_LIBRARY = (
    "a relay needs version 2 of the gpiod library, which is not installed; run `sudo "
    "scripts/install` again, or with pip install the extra pixelwire[relay]"
)
NO_CHIP = (
    "no /dev/gpiochip* has the header's pins, which a relay needs; "
    "in a container, pass those devices in"
)
# The chip that has the header's pins. Its number differs between boards and kernels.
_LABELS = ("pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1")


class RelayPin:
    """Acquired with the relay open. Used by one thread at a time."""

    def __init__(self, config: RelayConfig) -> None:
        self._gpio = config.gpio
        try:
            self._request = _request_line(config)
        except ImportError:
            raise OutputError(
                either(NO_LIBRARY, app="the gpiod library is missing; rebuild the app")
            ) from None
        except OSError as error:
            raise self._failure(error) from None
        atexit.register(self.release)  # a Pi's kernel goes on driving a pin that is just let go

    def switch(self, *, closed: bool) -> None:
        from gpiod.line import Value

        try:
            self._request.set_value(self._gpio, Value.ACTIVE if closed else Value.INACTIVE)
        except OSError as error:
            raise self._failure(error) from None

    def release(self) -> None:
        """Opens the relay, and frees the pin."""
        atexit.unregister(self.release)
        if self._request:
            with self._request:
                self.switch(closed=False)

    def _failure(self, error: OSError) -> OutputError:
        advice = "run `pixelwire doctor`"
        if error.errno == errno.EBUSY:
            advice = (
                "if the service has it, stop that first with `sudo systemctl stop pixelwire`; "
                "else `gpioinfo` names what holds it"
            )
        elif isinstance(error, PermissionError):
            advice = "the user must be in the group gpio, and `pixelwire doctor` gives the command"
        advice = either(
            advice, app="choose a pin that no other app, integration or line of config.txt uses"
        )
        return OutputError(f"cannot use the relay's GPIO {self._gpio}: {error.strerror}; {advice}")


def _request_line(config: RelayConfig) -> "gpiod.LineRequest":
    from gpiod import Chip, LineSettings
    from gpiod.line import Bias, Direction, Value

    settings = LineSettings(
        direction=Direction.OUTPUT,
        active_low=config.active_low,
        output_value=Value.INACTIVE,
        # Holds the relay open on kernels that turn a freed pin into an input.
        bias=Bias.PULL_UP if config.active_low else Bias.PULL_DOWN,
    )
    refusal: PermissionError | None = None
    for path in sorted(Path("/dev").glob("gpiochip*")):
        try:
            chip = Chip(str(path))
        except PermissionError as error:  # a container sees chips that it has not been granted
            refusal = error
            continue
        with chip:
            if chip.get_info().label in _LABELS:
                return chip.request_lines({config.gpio: settings}, consumer="pixelwire")
    raise refusal or OutputError(NO_CHIP)
