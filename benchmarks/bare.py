"""Loops that send one ready frame again and again, on an emulated Pi, with no work in between."""

import atexit
import fcntl
import os
import struct
import sys
import threading
import time
from collections.abc import Callable

from rpi_ws281x import ws

from edge_agent.outputs.boards import find_pi
from edge_agent.outputs.pio import PioPlan
from edge_agent.outputs.pio_device import StateMachine
from edge_agent.outputs.plan import plan
from edge_agent.wire.pio import Interleaver
from testbed.core.rig import config_of

PIXELS = 1024
_SPI_IOC_WR_MAX_SPEED_HZ = 0x40046B04
Step = Callable[[], object]


def spi(clock_hz: str, size: str, *buses: str) -> list[Step]:
    """Zeros of the size and speed of the agent's transfers."""

    def step(bus: str) -> Step:
        device, ready = os.open(f"/dev/spidev{bus}.0", os.O_WRONLY), bytes(int(size))
        fcntl.ioctl(device, _SPI_IOC_WR_MAX_SPEED_HZ, struct.pack("I", int(clock_hz)))
        return lambda: os.write(device, ready)

    return list(map(step, buses))


def pio(chip: str, *pins: str) -> list[Step]:
    keys = {"chip": chip, "pixels": PIXELS, "output": "pio", "max_current_ma": 9000}
    strips = config_of(*(keys | {"name": f"Pin {pin}", "gpio": pin} for pin in pins)).strips
    planned = plan(strips[0], strips, find_pi())
    assert isinstance(planned, PioPlan)
    machine = StateMachine(os.open("/dev/pio0", os.O_RDWR), planned.group)
    ready = Interleaver(planned.group).frame(dict.fromkeys(map(int, pins), bytes(3 * PIXELS)))
    return [lambda: machine.transfer(ready)]


def pwm() -> list[Step]:
    """rpi_ws281x on both channels, at its usual 800 kHz."""
    strips = ws.new_ws2811_t()
    ws.ws2811_t_freq_set(strips, 800_000)
    ws.ws2811_t_dmanum_set(strips, 10)
    for number, gpio in enumerate((18, 13)):
        channel = ws.ws2811_channel_get(strips, number)
        ws.ws2811_channel_t_gpionum_set(channel, gpio)
        ws.ws2811_channel_t_count_set(channel, PIXELS)
        ws.ws2811_channel_t_strip_type_set(channel, ws.WS2811_STRIP_GRB)
    if code := ws.ws2811_init(strips):
        raise RuntimeError(f"rpi_ws281x gave error {code}")
    atexit.register(ws.delete_ws2811_t, strips)
    atexit.register(ws.ws2811_fini, strips)
    return [lambda: ws.ws2811_render(strips)]


def main(seconds: str, kind: str, *arguments: str) -> None:
    def repeat(step: Step) -> None:
        until = time.monotonic() + float(seconds)
        while time.monotonic() < until:
            step()

    kinds: dict[str, Callable[..., list[Step]]] = {"spi": spi, "pio": pio, "pwm": pwm}
    for step in kinds[kind](*arguments):
        threading.Thread(target=repeat, args=(step,)).start()


if __name__ == "__main__":
    main(*sys.argv[1:])
