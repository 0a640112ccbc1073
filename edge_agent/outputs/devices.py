"""Opens device files, and turns each refusal into advice."""

import fcntl
import os

from edge_agent.advice import either
from edge_agent.errors import OutputError
from edge_agent.outputs.plan import USE_SPI, Plan

PIO_DEVICE = "/dev/pio0"


def open_device(path: str, plan: Plan, *, exclusive: bool) -> int:
    """A descriptor for `path`. With `exclusive`, no other Pixelwire gets it until it closes."""
    try:
        descriptor = os.open(path, os.O_RDONLY if path == "/dev/vcio" else os.O_RDWR)
    except OSError as error:
        if isinstance(error, FileNotFoundError) and path == PIO_DEVICE:
            raise OutputError(no_pio()) from None
        in_app = f"cannot open {path}: {error.strerror}; restart the app, to be granted it anew"
        raise OutputError(either(_advice(path, plan, error), app=in_app)) from None
    try:
        if exclusive:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(descriptor)
        remedy = either(
            "if that is the service, stop it first with `sudo systemctl stop pixelwire`",
            app="if the app is installed twice, stop the other one",
        )
        raise OutputError(
            f"another Pixelwire is driving this pin (it holds {path}); {remedy}"
        ) from None
    return descriptor


def no_pio() -> str:
    update = either(
        "run `sudo apt update && sudo apt full-upgrade && sudo rpi-eeprom-update -a`",
        app="update Home Assistant OS and the Pi's boot EEPROM",
    )
    return (
        f"there is no {PIO_DEVICE}, which needs kernel 6.6.62 and a boot EEPROM from after "
        f"September 2024; {update}, and reboot the Pi; or {USE_SPI}"
    )


def _advice(path: str, plan: Plan, error: OSError) -> str:
    spidev = path.startswith("/dev/spidev")
    if isinstance(error, PermissionError):
        if plan.needs_root:
            return (
                f"PWM and PCM pins need root, to open {path}; run with sudo (for the service, "
                f"run `sudo pixelwire setup --only service`), or use SPI, which does not: {USE_SPI}"
            )
        group = "spi" if spidev else "gpio"
        return (
            f"no permission to open {path}; run `sudo usermod -aG {group} $USER` and log in again"
        )
    if isinstance(error, FileNotFoundError) and spidev:
        lines = " and ".join(f"`{line}`" for line in plan.enable_lines)
        return (
            f"{path} does not exist; add {lines} to /boot/firmware/config.txt "
            "(`sudo pixelwire setup --only boot` does that) and reboot"
        )
    return f"cannot open {path}: {error.strerror}; `pixelwire doctor` checks the set-up"
