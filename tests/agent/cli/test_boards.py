"""`setup` and `doctor` with a board on the network, a Pi 5's PIO, and chips with a clock wire."""

import re
import socket

import pytest

from edge_agent.config.loader import load_config
from testbed.broker.mosquitto import Mosquitto
from testbed.wled import StandInWled
from tests.agent.host.scratch_pi import PI4_READY, ScratchPi


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Mosquitto(tmp_path_factory.mktemp("broker"), passwords={"pi": "secret"}) as running:
        yield running


@pytest.fixture
def login(broker):
    return ["--host", broker.host, "--port", broker.port, "--username=pi", "--password=secret"]


@pytest.fixture
def laptop(tmp_path):
    machine = ScratchPi(tmp_path)
    for name in ("proc/cpuinfo", "proc/device-tree/model"):
        machine.write(name)
    return machine


@pytest.fixture
def board():
    with StandInWled(700, name="Roof", white=True) as running:
        yield running


@pytest.fixture
def doctor(broker):
    def run(machine, *strips):
        machine.configure(broker, *strips)
        result = machine.pixelwire("doctor")
        result.found = re.findall(r"^  (problem|warning)  (\S+)", result.output, re.MULTILINE)
        return result

    return run


def address(board):
    return f"http://127.0.0.1:{board.http_port}/"


def test_setup_reads_a_wleds_name_length_and_white(laptop, login, board):
    board.state["bri"] = 128
    result = laptop.pixelwire("setup", "--yes", *login, "--board", address(board))
    assert result.exit_code == 0, result.output
    assert "own brightness, 50%" in result.said
    assert "Boot files" not in result.said
    (roof,) = load_config(laptop.config).strips
    assert (roof.id, roof.name, roof.pixels, roof.order) == ("roof", "Roof", 700, "RGBW")
    assert (roof.output, roof.host, roof.http_port) == ("ddp", "127.0.0.1", board.http_port)
    assert not {"gpio", "chip", "max_current_ma"} & roof.entry.written.keys()
    assert board.packets == []


def test_setup_takes_a_matrix_in_plain_rows_and_a_name_as_text(laptop, login):
    name = 'Wall: {x} # "1"\n'
    with StandInWled(128, name=name, matrix=(16, 8)) as board:
        typed = ["n", address(board), ""]
        result = laptop.pixelwire("setup", *login, "--no-tls", typed=typed)
    (wall,) = load_config(laptop.config).strips
    assert (wall.name, wall.order, wall.grid.width) == (name.strip(), "RGB", 16)
    assert list(wall.grid.cells) == list(range(128))
    assert "warning" not in result.said


def test_setup_asks_for_the_length_of_a_receiver_with_no_http(laptop, login):
    with StandInWled(50, http=False) as board:
        flags = ["setup", "--yes", *login, "--board", address(board)]
        assert "--yes needs --pixels" in laptop.pixelwire(*flags).said
        assert "No WLED answers" in laptop.pixelwire(*flags, "--pixels=50").said
    assert load_config(laptop.config).strips[0].pixels == 50


def test_a_strip_moves_from_a_pin_to_a_board_and_back_under_its_id(tmp_path, broker, board):
    pi = ScratchPi(tmp_path, config_txt=PI4_READY)
    pi.configure(broker, {"gpio": 10, "order": "BRG"})
    pi.pixelwire("setup", "--only", "strip", typed=["", "wled", address(board), ""])
    (desk,) = load_config(pi.config).strips
    assert (desk.id, desk.output, desk.pixels, desk.order) == ("desk", "ddp", 700, "RGBW")
    result = pi.pixelwire("setup", "--yes", "--only=strip", "--gpio=10", "--chip=apa102")
    assert "clock wire goes to GPIO 11 (header pin 23)" in result.said
    (desk,) = load_config(pi.config).strips
    assert (desk.id, desk.host, desk.order, desk.max_current_ma) == ("desk", None, "BGR", 2000)


def test_doctor_passes_a_wled_as_sold_and_names_a_wrong_length(laptop, doctor, board):
    keys = board.keys | {"order": "RGBW"}
    result = doctor(laptop, keys | {"pixels": 700})
    assert (result.found, "WLED 16.0.1" in result.said) == ([], True)
    for pixels in (699, 701):
        result = doctor(laptop, keys | {"pixels": pixels})
        assert (result.found, "`pixels: 700`" in result.said) == ([("problem", "Length")], True)
    second = keys | {"name": "Porch", "pixels": 600, "start_channel": 401}
    assert doctor(laptop, keys | {"pixels": 100}, second).found == []


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("cfg.if.live.no-gc", False, "gamma"),
        ("cfg.if.live.mso", True, "main segment"),
        ("cfg.if.live.offset", -2, "LED offset"),
        ("cfg.if.live.dmx.addr", 10, "DMX start address"),
        ("cfg.if.live.timeout", 5, "Timeout"),
        ("cfg.hw.led.rgbwm", 1, "replaces our white"),
        ("cfg.hw.led.ins", [{"rgbwm": 2}], "replaces our white"),
        ("state.bri", 64, "Force max brightness"),
        ("state.lor", 2, "override"),
        ("info.leds.lc", 1, "`order: RGB`"),
        ("info.leds.matrix", {"w": 35, "h": 20}, "width: 35, height: 20, serpentine: false"),
    ],
)
def test_doctor_names_a_setting_that_would_spoil_the_picture(
    laptop, doctor, board, path, value, said
):
    *parents, key = path.split(".")
    place = vars(board)
    for parent in parents:
        place = place[parent]
    place[key] = value
    result = doctor(laptop, board.keys | {"pixels": 700, "order": "RGBW"})
    assert (len(result.found), said in result.said) == (1, True)


def test_doctor_tells_a_name_that_is_not_found_from_a_receiver_with_no_http(
    laptop, doctor, monkeypatch
):
    real = socket.getaddrinfo

    def look_up(host, *others, **keys):
        if host != "127.0.0.1":
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return real(host, *others, **keys)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    with StandInWled(30, http=False) as board:
        assert doctor(laptop, board.keys).found == [("warning", "Network")]
        assert doctor(laptop, board.keys | {"host": "roof.test"}).found == [("problem", "Network")]


def test_doctor_gives_the_remedy_for_each_thing_that_pio_lacks(tmp_path, doctor):
    pi = ScratchPi(tmp_path, "pi5", config_txt="dtparam=spi=on\ndtoverlay=w1-gpio\n")
    result = doctor(pi, {"gpio": 17})
    assert (result.found, "GPIO 17 (header pin 11), PIO" in result.said) == ([], True)
    assert "experimental" in result.said
    assert "dtoverlay=w1-gpio takes GPIO 4" in doctor(pi, {"gpio": 4}).said
    assert "dtparam=spi=on takes GPIO 9" in doctor(pi, {"gpio": 9}).said
    crowded = ScratchPi(tmp_path / "crowded", "pi5", buses=(0, 1, 2, 5))
    assert doctor(crowded, {"gpio": 17}).found == [("problem", "DMA")]
    (pi.root / "dev/pio0").unlink()
    assert "sudo rpi-eeprom-update -a" in doctor(pi, {"gpio": 17}).said
    pi.write("proc/sys/kernel/osrelease", "6.6.51+rpt-rpi-2712\n")
    result = doctor(pi, {"gpio": 17})
    assert (result.found, "older than 6.6.62" in result.said) == ([("problem", "PIO")], True)


def test_the_service_drives_pio_without_root_once_it_may_open_the_device(tmp_path, login):
    pi = ScratchPi(tmp_path, "pi5").with_service()
    result = pi.pixelwire("setup", "--yes", *login, "--chip=ws2812b", "--pixels=30", "--gpio=18")
    assert "unprivileged user" in result.said
    assert "DeviceAllow=char-rp1-pio rw" in pi.drop_in.parent.with_suffix("").read_text()
    (pi.root / "dev/pio0").chmod(0o600)
    assert 'KERNEL=="pio0", GROUP="gpio", MODE="0660"' in pi.pixelwire("doctor").said


def test_doctor_asks_no_steady_clock_for_a_chip_with_a_clock_wire(tmp_path, doctor):
    pi = ScratchPi(tmp_path, "pi4", bufsiz=4096, config_txt="dtparam=spi=on\n")
    result = doctor(pi, {"chip": "apa102", "pixels": 1500, "max_current_ma": 100_000})
    assert (result.found, "GPIO 11 (header pin 23), at up to 2 MHz" in result.said) == ([], True)
    assert ("problem", "Core") in doctor(pi, {"chip": "ws2812b"}).found
