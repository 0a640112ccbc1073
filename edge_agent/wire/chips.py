"""What each chip's datasheet asks for."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple


class Window(NamedTuple):
    """The times in ns that a datasheet allows."""

    least: float = 0
    most: float = math.inf

    def margin_ns(self, time_ns: float) -> float:
        """The distance to the nearer end, negative outside."""
        return min(time_ns - self.least, self.most - time_ns)

    def __str__(self) -> str:
        if self.most < math.inf:
            return f"{self.least:g}-{self.most:g}"
        return f"{self.least:g} or more" if self.least else "any"


@dataclass(frozen=True, kw_only=True)
class Leds:
    """What is known of any chip, however its data reaches it."""

    name: str
    part: str
    order: str = "GRB"  # of the bytes that one chip takes, as strips usually have them
    ma_per_channel: float
    idle_ma: float
    voltage: float = 5
    deep: bool = False  # it has levels between those of a byte
    # Fields whose value was assumed, or copied from someone other than the maker.
    unverified: frozenset[str] = frozenset()

    @property
    def channels(self) -> int:
        return len(self.order)


@dataclass(frozen=True, kw_only=True)
class Chip(Leds):
    """One that reads timed pulses from a single wire."""

    t0h_ns: Window
    t0l_ns: Window
    t1h_ns: Window
    t1l_ns: Window
    period_ns: Window = Window()  # noqa: RUF009
    reset_us: float

    @property
    def windows(self) -> dict[str, Window]:
        """The timing windows, by the names that datasheets use."""
        return {
            "T0H": self.t0h_ns,
            "T0L": self.t0l_ns,
            "T1H": self.t1h_ns,
            "T1L": self.t1l_ns,
            "bit period": self.period_ns,
        }


@dataclass(frozen=True, kw_only=True)
class ClockedChip(Leds):
    """One that reads its data at each rise of a clock wire, so that no pulse is timed."""

    clock_hz: int = 2_000_000  # slow enough for a long chain, along which the clock degrades
    most_hz: int
    has_level: bool = False  # five bits that dim all three colours; `deep` while they are used
    shows_at_next_start: bool = False
    latch_us: float = 0  # how long the clock must rest to end a frame, if that is what ends it

    @property
    def pause_s(self) -> float:
        return 2 * self.latch_us / 1e6


FIGURES = (
    "order",
    "t0h_ns",
    "t0l_ns",
    "t1h_ns",
    "t1l_ns",
    "period_ns",
    "reset_us",
    "ma_per_channel",
    "idle_ma",
)
_SECOND_HAND = frozenset(FIGURES)
_ORDER = frozenset({"order"})
_UP_TO_1100_KHZ = Window(910)

_XGB_1815 = Chip(
    name="xgb-1815", part="5050 LED with XGB-1815",
    t0h_ns=Window(200, 350), t0l_ns=Window(550, 1200),
    t1h_ns=Window(550, 1200), t1l_ns=Window(200, 350), period_ns=_UP_TO_1100_KHZ,
    reset_us=80, ma_per_channel=12, idle_ma=0.3, unverified=_ORDER,
)  # fmt: skip

# Nothing on a reel tells the revisions apart, so T1H is the part that their windows share.
_SK6812 = Chip(
    name="sk6812", part="Opsco SK6812 RGB",
    t0h_ns=Window(150, 450), t0l_ns=Window(750, 1050),
    t1h_ns=Window(620, 750), t1l_ns=Window(450, 750),
    reset_us=80, ma_per_channel=20, idle_ma=1, unverified=_SECOND_HAND - {"reset_us"},
)  # fmt: skip

# Worldsemi's later sheets share these windows. Unlike the earlier, they want a long low after a 1.
_WS2811_V2 = Chip(
    name="ws2811-v2.1", part="Worldsemi WS2811 V2.1", order="RGB",
    t0h_ns=Window(220, 380), t0l_ns=Window(580, 1000),
    t1h_ns=Window(580, 1000), t1l_ns=Window(580, 1000), period_ns=Window(1250),
    reset_us=280, ma_per_channel=16.5, idle_ma=0.3, unverified=_ORDER,
)  # fmt: skip
_WS2814 = replace(
    _WS2811_V2, name="ws2814", part="Worldsemi WS2814", order="RGBW",
    idle_ma=0.6, voltage=24, unverified=frozenset({"idle_ma"}),
)  # fmt: skip

_TABLE = (
    Chip(
        name="xgb-2812", part="Xingguangbao XGB-5050M5RGB-05-l4",
        t0h_ns=Window(200, 400), t0l_ns=Window(900),
        t1h_ns=Window(650, 1000), t1l_ns=Window(200), period_ns=Window(1200),
        reset_us=200, ma_per_channel=12, idle_ma=0.5,
    ),
    _XGB_1815,
    replace(_XGB_1815, name="xl-5050", part="XL-5050"),
    Chip(
        name="mingtu-5050", part="Shenzhen Mingtu 5050 RGB",
        t0h_ns=Window(150, 450), t0l_ns=Window(750, 1050),
        t1h_ns=Window(450, 750), t1l_ns=Window(450, 750), period_ns=Window(650, 1850),
        reset_us=80, ma_per_channel=13, idle_ma=1, unverified=frozenset({"ma_per_channel"}),
    ),
    Chip(
        name="zrgb-2020c", part="Chaulight ZRGB-2020C-08JBX-Z3",
        t0h_ns=Window(250, 350), t0l_ns=Window(850, 950),
        t1h_ns=Window(850, 950), t1l_ns=Window(250, 350), period_ns=_UP_TO_1100_KHZ,
        reset_us=80, ma_per_channel=5, idle_ma=0.5, unverified=_ORDER,
    ),
    # The classic sheet allows a T0H of 550 and a reset of 50. Later revisions are sold under
    # the same name and misread those, so both figures are held to what they accept too.
    Chip(
        name="ws2812b", part="Worldsemi WS2812B, classic",
        t0h_ns=Window(250, 380), t0l_ns=Window(700, 1000),
        t1h_ns=Window(650, 950), t1l_ns=Window(300, 600),
        reset_us=280, ma_per_channel=20, idle_ma=0.7, unverified=_SECOND_HAND,
    ),
    Chip(
        name="ws2812b-v5", part="Worldsemi WS2812B-V5",
        t0h_ns=Window(220, 380), t0l_ns=Window(580, 1000),
        t1h_ns=Window(580, 1000), t1l_ns=Window(580, 1000),
        reset_us=280, ma_per_channel=12, idle_ma=0.6, unverified=_ORDER,
    ),
    Chip(
        name="ws2811", part="Worldsemi WS2811", order="RGB",
        t0h_ns=Window(220, 380), t0l_ns=Window(580, 1600),
        t1h_ns=Window(580, 1600), t1l_ns=Window(220, 420),
        reset_us=280, ma_per_channel=19, idle_ma=0.7, unverified=_SECOND_HAND,
    ),
    Chip(
        name="ws2811-400khz", part="Worldsemi WS2811, early, in slow mode", order="RGB",
        t0h_ns=Window(350, 650), t0l_ns=Window(1850, 2150),
        t1h_ns=Window(1050, 1350), t1l_ns=Window(1150, 1450),
        reset_us=50, ma_per_channel=19, idle_ma=0.7, unverified=_SECOND_HAND,
    ),
    _WS2811_V2,
    replace(_WS2811_V2, name="ws2811c", part="Worldsemi WS2811C", ma_per_channel=34,
            unverified=_ORDER | {"idle_ma"}),
    Chip(
        name="ws2813", part="Worldsemi WS2813, early",
        t0h_ns=Window(300, 450), t0l_ns=Window(300),
        t1h_ns=Window(750, 1000), t1l_ns=Window(300), period_ns=Window(950, 1550),
        reset_us=300, ma_per_channel=18, idle_ma=0.6, unverified=_ORDER,
    ),
    replace(_WS2811_V2, name="ws2813b-v5", part="Worldsemi WS2813B-V5", order="GRB",
            ma_per_channel=16, idle_ma=0.6, unverified=_ORDER | {"ma_per_channel"}),
    Chip(
        name="ws2815", part="Worldsemi WS2815 V1.1",
        t0h_ns=Window(220, 380), t0l_ns=Window(580, 1600),
        t1h_ns=Window(580, 1600), t1l_ns=Window(220, 420),
        reset_us=300, ma_per_channel=15, idle_ma=2.1, voltage=12, unverified=_ORDER,
    ),
    Chip(
        name="ws2815b", part="Worldsemi WS2815B",
        t0h_ns=Window(220, 380), t0l_ns=Window(900, 5000),
        t1h_ns=Window(580, 840), t1l_ns=Window(600, 5000), period_ns=Window(1250),
        reset_us=280, ma_per_channel=12, idle_ma=2, voltage=12,
        unverified=_ORDER | {"ma_per_channel"},
    ),
    _SK6812,
    replace(_SK6812, name="sk6812-rgbw", part="Opsco SK6812 RGBW", order="GRBW"),
    _WS2814,
    replace(_WS2814, name="ws2814a", part="Worldsemi WS2814A", order="WRGB"),
    replace(_WS2814, name="ws2814b", part="Worldsemi WS2814B"),
    replace(_WS2814, name="ws2814c", part="Worldsemi WS2814C", order="WRGB"),
    replace(_WS2814, name="ws2805", part="Worldsemi WS2805", order="RGBWC",
            ma_per_channel=12, unverified=frozenset()),
    # The sheet gives no lows, and a typical period only. Which LED is where is up to the strip.
    Chip(
        name="fw1906", part="FW1906", order="GRBCWX",
        t0h_ns=Window(320, 400), t0l_ns=Window(),
        t1h_ns=Window(640, 800), t1l_ns=Window(), period_ns=Window(1250),
        reset_us=200, ma_per_channel=18, idle_ma=3, voltage=24, unverified=_ORDER | {"period_ns"},
    ),
)  # fmt: skip

_APA102 = ClockedChip(
    name="apa102", part="APA102", order="BGR", most_hz=30_000_000, has_level=True, deep=True,
    ma_per_channel=20, idle_ma=1, unverified=frozenset({"idle_ma"}),
)  # fmt: skip
_CLOCKED = (
    _APA102,
    replace(_APA102, name="sk9822", part="SK9822", shows_at_next_start=True,
            unverified=_SECOND_HAND),
    replace(_APA102, name="hd107s", part="HD107S", ma_per_channel=14),
    # A resistor on the strip sets its current.
    ClockedChip(
        name="ws2801", part="Worldsemi WS2801", order="RGB", clock_hz=1_000_000,
        most_hz=25_000_000, latch_us=500, ma_per_channel=20, idle_ma=1,
        unverified=frozenset({"ma_per_channel", "idle_ma"}),
    ),
)  # fmt: skip

CHIPS: dict[str, Chip] = {chip.name: chip for chip in _TABLE}
CLOCKED_CHIPS: dict[str, ClockedChip] = {chip.name: chip for chip in _CLOCKED}
ALL_CHIPS: dict[str, Leds] = {**CHIPS, **CLOCKED_CHIPS}
# For a board on the network whose chip is not given, with the figures of a WS2812B.
ON_A_BOARD = Leds(name="DDP", part="on a board on the network", ma_per_channel=20, idle_ma=0.7)

# Chips that people ask for, by how their names begin, and why no row could describe them.
UNSUPPORTED = {
    ("ucs8903", "ucs8904", "sm16825", "ws2816", "hd108"): "it takes 16 bits a colour",
    ("tm1814", "tm1829", "tm1914"): "its signal is inverted, and idles high",
    ("lpd8806", "p9813"): "it has a clocked protocol of its own",
    ("gs8208",): "it applies a gamma of its own",
    ("apa106", "pl9823"): "no datasheet was at hand; with one, describe it by its figures",
}
