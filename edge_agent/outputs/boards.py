"""What each Raspberry Pi offers, and which one this is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

DEFAULT_BUFSIZ = 4096


@dataclass(frozen=True)
class SpiBus:
    number: int
    config_lines: tuple[str, ...]  # in config.txt, to enable it
    dma: bool = True

    @property
    def device(self) -> str:
        return f"/dev/spidev{self.number}.0"


@dataclass(frozen=True, kw_only=True)
class Board:
    """A family of boards that share their clocks and buses."""

    name: str
    spi_source_hz: int  # with `core_lines` in force
    core_lines: tuple[str, ...] = ()  # in config.txt, to keep that clock from following the load
    core_mhz: tuple[int, int] | None = None  # idle and busy, as sold; None if SPI has its own
    oscillator_hz: int | None  # feeds PWM and PCM; None where rpi_ws281x cannot work
    # For rpi_ws281x, which resets a channel without asking who has it. None is reserved, but the
    # kernel hands them out from the lowest up, so these are the last that it would use.
    dma_channels: tuple[int, int] = (14, 13)
    buses: Mapping[int, SpiBus]  # by MOSI pin
    pio: bool = False  # it can drive a strip on any pin


_SPI0 = {10: SpiBus(0, ("dtparam=spi=on",))}
# SPI0 takes GPIO 7 as a second chip select unless told not to, and GPIO 6's bus needs that pin.
_FREE_GPIO_7 = "dtoverlay=spi0-1cs"

BOARDS = {
    "pi1": Board(
        name="Pi 1 and 2",
        spi_source_hz=250_000_000,
        core_mhz=(250, 250),
        oscillator_hz=19_200_000,
        buses=_SPI0,
    ),
    "pi3": Board(
        name="Pi Zero, Zero 2 and 3",
        spi_source_hz=250_000_000,
        core_lines=("core_freq=250",),
        core_mhz=(250, 400),
        oscillator_hz=19_200_000,
        buses=_SPI0,
    ),
    "pi4": Board(
        name="Pi 4 and 400",
        spi_source_hz=500_000_000,
        core_lines=("core_freq=500", "core_freq_min=500"),
        core_mhz=(200, 500),
        oscillator_hz=54_000_000,
        dma_channels=(10, 9),  # 11 to 14 are another kind of engine
        buses={
            **_SPI0,
            2: SpiBus(3, ("dtoverlay=spi3-1cs",), dma=False),
            6: SpiBus(4, (_FREE_GPIO_7, "dtoverlay=spi4-1cs"), dma=False),
            14: SpiBus(5, ("dtoverlay=spi5-1cs",), dma=False),
            20: SpiBus(6, ("dtoverlay=spi6-1cs",), dma=False),
        },
    ),
    "pi5": Board(
        name="Pi 5 and 500",
        spi_source_hz=200_000_000,
        oscillator_hz=None,
        pio=True,
        buses={
            **_SPI0,
            2: SpiBus(2, ("dtoverlay=spi2-1cs-pi5",)),
            6: SpiBus(3, (_FREE_GPIO_7, "dtoverlay=spi3-1cs-pi5")),
            14: SpiBus(5, ("dtoverlay=spi5-1cs-pi5",)),
            20: SpiBus(1, ("dtoverlay=spi1-1cs",)),
        },
    ),
}

# The fields of a revision code.
_NEW_STYLE = 1 << 23
_BY_PROCESSOR = {0: "pi1", 1: "pi1", 2: "pi3", 3: "pi4", 4: "pi5"}
_BY_TYPE = {0x04: "pi1", 0x09: "pi3", 0x0C: "pi3"}  # 2B, Zero, Zero W: clocked unlike their kin


@dataclass(frozen=True, kw_only=True)
class Pi:
    """One machine, as it is running now."""

    board: Board
    model: str
    revision: int
    bufsiz: int = DEFAULT_BUFSIZ  # the largest SPI transfer that the kernel takes


def find_pi(root: Path = Path("/")) -> Pi | None:
    """The Pi whose /proc and /sys lie under `root`, or None for any other machine."""
    model = _read(root / "proc/device-tree/model").rstrip(b"\0\n").decode(errors="replace")
    cpuinfo = _read(root / "proc/cpuinfo").decode(errors="replace")
    # A container sees no device tree, but the same facts in cpuinfo.
    if not model and (match := re.search(r"^Model\s*: (.+)$", cpuinfo, re.MULTILINE)):
        model = match[1]
    revision = int.from_bytes(_read(root / "proc/device-tree/system/linux,revision"))
    if not revision and (match := re.search(r"^Revision\s*: ([0-9a-f]+)$", cpuinfo, re.MULTILINE)):
        revision = int(match[1], 16)
    if "Raspberry Pi" not in model or not revision or not (board := _board(revision)):
        return None
    bufsiz = _read(root / "sys/module/spidev/parameters/bufsiz").strip()
    return Pi(
        board=board,
        model=model,
        revision=revision,
        bufsiz=int(bufsiz) if bufsiz.isdigit() else DEFAULT_BUFSIZ,
    )


def _board(revision: int) -> Board | None:
    if not revision & _NEW_STYLE:
        return BOARDS["pi1"]
    family = _BY_TYPE.get(revision >> 4 & 0xFF) or _BY_PROCESSOR.get(revision >> 12 & 0xF)
    return BOARDS[family] if family else None


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""
