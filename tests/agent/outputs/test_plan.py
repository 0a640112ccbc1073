from dataclasses import replace

import pytest

from edge_agent.errors import OutputError
from edge_agent.outputs.boards import BOARDS, find_pi
from edge_agent.outputs.plan import plan
from edge_agent.outputs.spi import longest_spi_strip
from edge_agent.outputs.ws281x import ws281x_knows
from edge_agent.wire.chips import CHIPS, Window
from testbed.emulated_pi import EmulatedPi


@pytest.fixture
def plan_on(tmp_path):
    def make(model, strip, *others, **settings):
        root = EmulatedPi(tmp_path, model, **settings).root
        return plan(strip, [strip, *others], find_pi(root))

    return make


@pytest.mark.parametrize(
    ("model", "lines"),
    [
        ("pi1", ()),
        ("pi2", ()),
        ("zero", ("core_freq=250",)),
        ("zero2", ("core_freq=250",)),
        ("pi3", ("core_freq=250",)),
        ("pi4", ("core_freq=500", "core_freq_min=500")),
        ("pi5", ()),
    ],
)
def test_spi_needs_no_root_but_a_steady_core_clock(plan_on, strip_of, model, lines):
    planned = plan_on(model, strip_of())
    assert (planned.output, planned.needs_root, planned.core_lines) == ("spi", False, lines)


def test_a_pi_is_found_in_a_container_and_another_machine_is_not(tmp_path):
    assert find_pi(tmp_path) is None
    (tmp_path / "proc").mkdir()
    (tmp_path / "proc/cpuinfo").write_text("Revision\t: 0000\nModel\t\t: Orange Pi 5\n")
    assert find_pi(tmp_path) is None
    (tmp_path / "proc/cpuinfo").write_text("Revision\t: c03130\nModel\t\t: Raspberry Pi 400\n")
    pi = find_pi(tmp_path)
    assert (pi.board, pi.model, pi.bufsiz) == (BOARDS["pi4"], "Raspberry Pi 400", 4096)


@pytest.mark.parametrize(
    ("model", "keys", "message"),
    [
        ("pi5", {"gpio": 18, "output": "spi"}, r"no SPI bus.*or set `output: auto`"),
        ("pi4", {"gpio": 17}, r"GPIO 17 cannot drive a strip on.*use GPIO 10, 2, 6, 14, 20$"),
        ("pi4", {"gpio": 18, "output": "pio"}, r"only a Pi 5 has PIO"),
        ("pi5", {"output": "ws281x"}, r"does not support.*`output: auto`"),
        ("pi3", {"gpio": 20}, r"GPIO 20 has no SPI bus.*use GPIO 10$"),
        ("pi4", {"gpio": 18, "output": "spi"}, r"no SPI bus.*or set `output: auto`"),
        ("pi4", {"gpio": 6, "output": "ws281x"}, r"not GPIO 6; set `output: auto`"),
        ("pi4", {"pixels": 5500}, r"can drive 54\d\d xl-5050 pixels, not 5500; split"),
        ("pi4", {"gpio": 18, "pixels": 2701}, "can drive 2700"),
    ],
)
def test_what_cannot_work_is_refused_with_a_way_out(plan_on, strip_of, model, keys, message):
    with pytest.raises(OutputError, match=message):
        plan_on(model, strip_of(**keys))


def test_two_strips_cannot_share_a_pwm_channel(plan_on, strip_of):
    with pytest.raises(OutputError, match=r'with GPIO 12, which drives "Strip 12"; use GPIO 13 or'):
        plan_on("pi4", strip_of(gpio=18), strip_of(gpio=12))


def test_a_board_that_rpi_ws281x_lacks_still_has_spi(plan_on, strip_of):
    with pytest.raises(OutputError, match=r"revision 9020e1\); use SPI"):
        plan_on("pi3", strip_of(gpio=18), revision=0x9020E1)
    assert plan_on("pi3", strip_of(), revision=0x9020E1).output == "spi"


@pytest.mark.parametrize(("machine", "known"), [("armv7l", True), ("aarch64", False)])
def test_only_the_64_bit_library_minds_who_made_the_board(monkeypatch, machine, known):
    monkeypatch.setattr("platform.machine", lambda: machine)
    assert ws281x_knows(0xA52082) == known


@pytest.mark.parametrize("chip", CHIPS)
def test_the_longest_strip_is_the_last_that_fits_the_buffer(plan_on, strip_of, chip):
    most = longest_spi_strip(CHIPS[chip], BOARDS["pi4"], 4096)
    assert plan_on("pi4", strip_of(chip, most), bufsiz=4096).bufsiz_problem is None
    assert "bufsiz=65536" in plan_on("pi4", strip_of(chip, most + 1), bufsiz=4096).bufsiz_problem


def test_two_pwm_strips_get_one_frequency_that_suits_both_chips(plan_on, strip_of):
    first, second = strip_of("ws2815", 600, 18), strip_of("ws2812b", 10, 13)
    alone = plan_on("pi4", first)
    plans = plan_on("pi4", first, second), plan_on("pi4", second, first)
    assert plans[0].waveform == plans[1].waveform != alone.waveform
    # The WS2812B's T0L of 700 or more and both chips' T0H of 380 or less leave 350 to 380 ns.
    assert 350 <= plans[0].waveform.slot_ns <= 380
    assert plans[0].frame_s == plans[1].frame_s
    assert [each.timing_warning for each in plans] == [None, None]


def test_a_chip_that_no_spi_clock_fits_is_driven_with_a_warning(plan_on, strip_of):
    chip = replace(CHIPS["zrgb-2020c"], t0h_ns=Window(301, 302))
    warning = plan_on("pi5", strip_of(chip)).timing_warning
    assert "T0H is 300 ns, 1 ns outside zrgb-2020c's window (301-302)" in warning


@pytest.mark.parametrize("chip", CHIPS)
def test_a_pin_without_dma_drives_as_long_a_strip_with_right_high_times(plan_on, strip_of, chip):
    for pixels in (8, longest_spi_strip(CHIPS[chip], BOARDS["pi4"], 4096)):
        planned = plan_on("pi4", strip_of(chip, pixels, gpio=20), bufsiz=4096)
        margins_ns = planned.waveform.margins_ns(CHIPS[chip])
        assert planned.bufsiz_problem is None
        assert min(margins_ns["T0H"], margins_ns["T1H"]) > 0
