"""A Raspberry Pi for unmodified programs: its board files, spidev, GPIO, mailbox, PWM, PCM and PIO.

    pi = EmulatedPi(folder, "pi4", bufsiz=4096)
    subprocess.run(command, env=os.environ | pi.env)
    pi.transfers()[-1].decode()

It follows the kernel's and rpi_ws281x's sources. It is no evidence of what a real board does.
"""

import ctypes
import mmap
import shutil
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from testbed.emulated_pi.analyser import Transfer
from testbed.emulated_pi.build import library
from testbed.emulated_pi.pio import PioTransfer, read_transfers

_RECORD = struct.Struct("ddiiii")
_MEMORY_BYTES = 0x700000  # the registers and the GPU's blocks in dma.c


@dataclass(frozen=True)
class Model:
    name: str
    revision: int
    spi_mhz: int  # with the core clock pinned as the docs say
    peripheral_base: int
    oscillator_hz: int = 19_200_000
    mosi: dict[int, int] = field(default_factory=lambda: {0: 10})  # GPIO by SPI bus
    gpio_chips: tuple[str, ...] = ("pinctrl-bcm2835",)  # their labels, by number


MODELS = {
    "zero": Model("Zero W Rev 1.1", 0x9000C1, 250, 0x20000000),
    "zero2": Model("Zero 2 W Rev 1.0", 0x902120, 250, 0x3F000000),
    "pi1": Model("Model B Plus Rev 1.2", 0x10, 250, 0x20000000),
    "pi2": Model("2 Model B Rev 1.1", 0xA01041, 250, 0x3F000000),
    "pi3": Model("3 Model B Plus Rev 1.3", 0xA020D3, 250, 0x3F000000),
    "pi4": Model(
        "4 Model B Rev 1.4",
        0xC03114,
        500,
        0xFE000000,
        54_000_000,
        {0: 10, 3: 2, 4: 6, 5: 14, 6: 20},
        ("pinctrl-bcm2711", "raspberrypi-exp-gpio"),
    ),
    "pi5": Model(
        "5 Model B Rev 1.0",
        0xD04170,
        200,
        0,
        0,
        {0: 10, 1: 20, 2: 2, 3: 6, 5: 14},
        (*["gpio-brcmstb"] * 4, "pinctrl-rp1"),
    ),
}


class State(ctypes.Structure):
    """Shared with the running program, so a change takes effect at once. Mirrors pi.h."""

    _fields_ = tuple(
        (name, ctypes.c_int64)
        for name in (
            "believed_spi_hz",  # the source clock from which the driver works out its divisor
            "real_spi_hz",  # lower than that on an idle Pi whose core clock is not pinned
            "slow_bytes_below",  # a shorter transfer has a gap after each byte
            "bufsiz",
            "oscillator_hz",
            "peripheral_base",
            "recording",  # 0 only counts transfers
            "open_errno",  # opening a device fails with this
            "spi_errno",  # SPI transfers fail with this
            "dma_fails",
            "gpu_bytes",  # the largest block that the GPU grants
            "transfer_count",
            "torn_count",  # DMA buffers that changed while they were being sent
            "gpu_blocks",  # a bit for each block that is taken
            "dma_channels",  # a bit for each channel that was used
            "buses_without_dma",  # a bit for each SPI bus that has a gap after every byte
            "core_min_hz",  # what the firmware says of the core clock; with 0 it does not answer
            "core_max_hz",
            "pio_queues",  # as on newer kernels, a PIO transfer returns before its data is out
            "pio_errno",  # PIO transfers fail with this
            "pio_machines_taken",  # a bit for each state machine that another driver has
        )
    )


class EmulatedPi:
    """Lays a Pi's files out under `root`. `buses` are the SPI buses that are enabled."""

    def __init__(
        self,
        root: Path,
        model: str = "pi4",
        *,
        bufsiz: int = 65536,
        buses: Iterable[int] = (0,),
        revision: int | None = None,
        record: bool = True,
    ) -> None:
        self.root = root
        self.model = board = MODELS[model]
        revision = revision or board.revision
        name = f"Raspberry Pi {board.name}"
        cpuinfo = f"processor\t: 0\n\nRevision\t: {revision:04x}\nModel\t\t: {name}\n"
        files = {
            "proc/device-tree/model": f"{name}\0".encode(),
            "proc/device-tree/system/linux,revision": revision.to_bytes(4),
            "proc/cpuinfo": cpuinfo.encode(),
            "proc/modules": b"",
            "proc/cmdline": b"root=/dev/mmcblk0p2 rootwait\n",
            "proc/sys/kernel/osrelease": b"6.12.47+rpt-rpi-v8\n",
            "sys/module/spidev/parameters/bufsiz": f"{bufsiz}\n".encode(),
            "dev/gpiomem": bytes(4096),
            "dev/mem": b"",
            "dev/vcio": b"",
            "emulator/state": bytes(ctypes.sizeof(State)),
            "emulator/transfers": b"",
            "emulator/levels": b"",
            "emulator/pio": b"",
        } | {f"dev/spidev{bus}.0": b"" for bus in buses}
        files |= {f"dev/gpiochip{n}": label.encode() for n, label in enumerate(board.gpio_chips)}
        files |= {"dev/pio0": b""} if model == "pi5" else {}
        for path, content in files.items():
            (root / path).parent.mkdir(parents=True, exist_ok=True)
            (root / path).write_bytes(content)
        with (root / "dev/mem").open("r+b") as file:
            file.truncate(_MEMORY_BYTES)
        with (root / "emulator/state").open("r+b") as file:
            self.state = state = State.from_buffer(mmap.mmap(file.fileno(), 0))
        state.believed_spi_hz = state.real_spi_hz = board.spi_mhz * 1_000_000
        state.slow_bytes_below = 65 if model == "pi5" else 96
        state.buses_without_dma = 0b1111000 if model == "pi4" else 0
        state.bufsiz = bufsiz
        state.oscillator_hz = board.oscillator_hz
        state.peripheral_base = board.peripheral_base
        state.recording = record
        state.gpu_bytes = 1 << 24

    @property
    def env(self) -> dict[str, str]:
        """The variables that put a process on this Pi."""
        return {"LD_PRELOAD": str(library()), "EMULATED_PI": str(self.root.resolve())}

    def container(self, devices: Iterable[str]) -> dict[str, str]:
        """Hides what Docker hides. Gives the variables for a process that may open `devices`."""
        for hidden in ("proc/device-tree", "boot"):
            shutil.rmtree(self.root / hidden, ignore_errors=True)
        return self.env | {"EMULATED_PI_GRANTS": f":{':'.join(devices)}:"}

    def boot(self, idle_mhz: int, busy_mhz: int, **settings: int) -> None:
        """Lets the firmware answer: with this range of core clock, and this config.txt in force.

        The Pi is then idle, so SPI runs slow unless one of `settings` holds the clock.
        """
        held = settings.get("force_turbo") or settings.get("core_freq_fixed")
        self.state.core_min_hz = idle_mhz * 1_000_000
        self.state.core_max_hz = self.state.believed_spi_hz = busy_mhz * 1_000_000
        self.state.real_spi_hz = self.state.core_max_hz if held else self.state.core_min_hz
        lines = "".join(f"{key}={value}\n" for key, value in settings.items())
        (self.root / "emulator/settings").write_text(lines)

    def levels(self, gpio: int) -> list[tuple[float, int]]:
        """When an output pin changed, by time.monotonic(), and to which level."""
        found: list[tuple[float, int]] = []
        for line in (self.root / "emulator/levels").read_text().splitlines():
            time_s, pin, level = line.split()
            if int(pin) == gpio and not (found and found[-1][1] == int(level)):
                found.append((float(time_s), int(level)))
        return found

    def pio_transfers(self) -> list[PioTransfer]:
        return list(read_transfers((self.root / "emulator/pio").read_bytes()))

    def transfers(self, gpio: int | None = None) -> list[Transfer]:
        """What has been sent so far, on one pin or on all."""
        recording = (self.root / "emulator/transfers").read_bytes()
        found, at = [], 0
        while at + _RECORD.size <= len(recording):
            time_s, clock_hz, bus, pin, gaps, length = _RECORD.unpack_from(recording, at)
            at += _RECORD.size + length
            pin = self.model.mosi[bus] if bus >= 0 else pin
            if at <= len(recording) and gpio in (None, pin):
                data = recording[at - length : at]
                found.append(
                    Transfer(
                        gpio=pin, time_s=time_s, clock_hz=clock_hz, data=data, byte_gaps=gaps > 0
                    )
                )
        return found
