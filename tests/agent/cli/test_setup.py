"""Every run names a broker on loopback: the host that setup suggests is never tried."""

import stat

import pytest

from edge_agent.config.loader import load_config
from testbed.broker.certificates import Certificates
from testbed.broker.mosquitto import Mosquitto
from testbed.system.ports import free_port
from tests.agent.host.scratch_pi import CMDLINE_TXT, CONFIG_TXT, PI4_READY, SERVICE_UID, ScratchPi


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Mosquitto(tmp_path_factory.mktemp("broker"), passwords={"pi": "secret"}) as running:
        yield running


@pytest.fixture
def login(broker):
    return ["--host", broker.host, "--port", broker.port, "--username=pi", "--password=secret"]


@pytest.fixture
def unattended(login):
    def run(pi, *flags):
        return pi.pixelwire("setup", "--yes", *login, "--chip=xl-5050", "--pixels=30", *flags)

    return run


@pytest.fixture
def pi(tmp_path):
    return ScratchPi(tmp_path, config_txt=PI4_READY).with_service()


@pytest.fixture
def fresh(tmp_path):
    return ScratchPi(tmp_path, bufsiz=4096, buses=()).with_service()


def grants(pi):
    return [line for line in pi.drop_in.read_text().splitlines() if line[0] not in "#["]


def lit(pi):
    return [transfer.decode()[:4].hex() for transfer in pi.transfers()]


def test_a_new_user_with_typos_gets_a_private_commented_config_and_the_order(pi, broker):
    result = pi.pixelwire_with_devices(
        "setup",
        "--host",
        broker.host,
        typed=[
            *(broker.port, "n", "pi", "wrong"),
            *("y", broker.host, "", "n", "", "secret"),
            *("Küche", "ws2812c", "ws2812b", "23", "", "many", "60", "4000", "10mA", "4 A"),
            *("y", "purple", "b", "red"),
        ],
    )
    assert result.returncode == 0, result.stdout + result.stderr
    for advice in ("refused the login", 'did you mean "ws2812b"', "GPIO 23 cannot", "too little"):
        assert advice in result.stdout
    assert "secret" not in result.stdout
    config = load_config(pi.config)
    (strip,) = config.strips
    assert (strip.id, strip.pixels, strip.order, strip.max_current_ma) == ("kuche", 60, "BRG", 3200)
    assert (config.mqtt.password, str(config.state_dir)) == ("secret", "/var/lib/pixelwire")
    assert config.id
    assert "# the light's name" in pi.config.read_text()
    assert (stat.S_IMODE(pi.config.stat().st_mode), pi.config.stat().st_uid) == (0o600, SERVICE_UID)
    assert lit(pi) == ["40000040", "00400000", "00000000"]
    assert pi.systemctl_calls()[-1] == "restart pixelwire"


def test_rgbw_takes_three_looks_while_the_service_is_paused(pi, unattended):
    unattended(pi, "--chip=sk6812-rgbw")
    pi.systemctl_calls()
    typed = ["y", "mixed", "y", "w", "r", "g"]
    result = pi.pixelwire_with_devices("setup", "--only", "order", typed=typed)
    assert "an RGBW strip set up as RGB" in result.stdout
    assert load_config(pi.config).strips[0].order == "WRGB"
    assert lit(pi)[1:] == ["40000000", "00400000", "00004000", "00000000"]
    assert pi.systemctl_calls()[0] == "stop pixelwire"


def test_six_bytes_are_lit_one_at_a_time_and_one_may_stay_dark(pi, unattended):
    unattended(pi, "--chip=fw1906", "--pixels=2")
    pi.pixelwire_with_devices("setup", "--only", "order", typed=["y", "warm", "dark", *"grb"])
    assert load_config(pi.config).strips[0].order == "WXGRBC"
    looks = [bytes(0x40 * (at == place) for at in range(6)) * 2 for place in range(5)]
    assert [transfer.decode() for transfer in pi.transfers()] == [*looks, bytes(12)]


def test_leaving_halfway_darkens_the_strip_and_restarts_the_service(pi, unattended):
    unattended(pi, "--pixels=300", "--supply-amps=0.5")
    before = pi.config.read_text()
    assert pi.pixelwire_with_devices("setup", "--only", "order", typed=["y"]).returncode == 1
    first, last = (transfer.decode() for transfer in pi.transfers())
    assert 0 < sum(first) / 255 * 12 <= 400 - 300 * 0.3
    assert not any(last)
    assert pi.systemctl_calls()[-1] == "start --no-block pixelwire"
    assert pi.config.read_text() == before


def test_a_fresh_pi_4_is_shown_its_boot_changes_and_waits_for_the_reboot(fresh, unattended):
    result = unattended(fresh, "--pixels=1000")
    assert result.exit_code == 0
    assert result.said.index("+ core_freq_min=500") < result.said.index(f"Wrote {fresh.config_txt}")
    assert (
        fresh.config_txt.read_text() == f"{CONFIG_TXT}\n# For Pixelwire\n[pi4]\n{PI4_READY}[all]\n"
    )
    assert fresh.cmdline_txt.read_text() == f"{CMDLINE_TXT.strip()} spidev.bufsiz=65536\n"
    backups = sorted(fresh.config_txt.parent.glob("*.bak"))
    assert [backup.read_text() for backup in backups] == [CMDLINE_TXT, CONFIG_TXT]
    assert "sudo reboot" in result.said
    assert "Nothing to change" in unattended(fresh, "--pixels=1000").said
    assert fresh.systemctl_calls() == ["daemon-reload"]


def test_a_running_service_keeps_its_old_strip_until_the_reboot(tmp_path, unattended):
    pi = ScratchPi(tmp_path, bufsiz=4096, config_txt=PI4_READY).with_service()
    unattended(pi)
    assert pi.systemctl_calls()[-1] == "restart pixelwire"
    assert "Reboot to finish" in unattended(pi, "--pixels=1000").said
    assert pi.systemctl_calls() == []


def test_a_buffer_that_costs_margin_is_offered_without_holding_the_start(tmp_path, unattended):
    pi = ScratchPi(tmp_path, bufsiz=4096, config_txt=PI4_READY).with_service()
    result = unattended(pi, "--chip=ws2812b", "--pixels=300")
    assert pi.cmdline_txt.read_text() == f"{CMDLINE_TXT.strip()} spidev.bufsiz=65536\n"
    assert "The wider margin comes with the next reboot" in result.said
    assert pi.systemctl_calls()[-1] == "restart pixelwire"


def test_the_relay_is_closed_while_the_order_is_looked_for(pi, broker):
    pi.configure(broker, {"relay": 17})
    pi.pixelwire_with_devices("setup", "--only", "order", typed=["y", "g", "r"])
    (_, (closed_s, closed), (opened_s, opened)), sent = pi.levels(17), pi.transfers()
    assert (closed, opened, len(sent)) == (1, 0, 3)
    assert closed_s + 0.25 <= sent[0].time_s < sent[-1].time_s < opened_s


def test_no_strip_is_lit_until_the_clock_is_steady(tmp_path, unattended):
    pi = ScratchPi(tmp_path, "pi3").with_service()
    unattended(pi)
    result = pi.pixelwire("setup", "--only", "order", typed=["y"])
    assert "Light the strip" not in result.said
    assert pi.systemctl_calls() == ["daemon-reload", "reboot"]


def test_declined_boot_changes_are_left_as_instructions(fresh, unattended):
    unattended(fresh, "--no-boot-changes")
    result = fresh.pixelwire("setup", "--only", "boot", typed=["n"])
    assert fresh.config_txt.read_text() == CONFIG_TXT
    assert "Still to do" in result.said
    assert "[all] dtparam=spi=on" in result.said


def test_a_pi_5_needs_no_reboot(tmp_path, unattended):
    pi = ScratchPi(tmp_path, "pi5", buses=()).with_service()
    pi.program("dtparam", f'[ "$1" = spi=on ] && touch {pi.root}/dev/spidev0.0')
    assert "sudo reboot" not in unattended(pi).said
    assert pi.systemctl_calls()[-1] == "restart pixelwire"


def test_root_is_granted_for_a_pwm_pin_and_taken_away_again(pi, unattended):
    unattended(pi, "--gpio=18")
    assert {"User=root", "DeviceAllow=/dev/mem rw", "DeviceAllow=/dev/vcio rw"} < set(grants(pi))
    assert "dtparam=audio=off" in pi.config_txt.read_text()
    assert "blacklist snd_bcm2835" in (pi.root / "etc/modprobe.d/pixelwire.conf").read_text()
    state = pi.write("var/lib/pixelwire/state.json")  # as root, where the tests run as root
    assert unattended(pi, "--gpio=10").exit_code == 0
    assert state.stat().st_uid == SERVICE_UID
    assert grants(pi) == []
    assert (stat.S_IMODE(pi.config.stat().st_mode), pi.config.stat().st_uid) == (0o600, SERVICE_UID)


def test_the_service_is_granted_a_low_port_and_its_own_state_folder(pi, broker):
    pi.configure(broker, {"ddp": {"port": 999}}, state_dir="100% state")
    assert pi.pixelwire("setup", "--yes", "--only", "service").exit_code == 0
    assert "AmbientCapabilities=CAP_NET_BIND_SERVICE" in grants(pi)
    assert f'ReadWritePaths="{pi.config.parent}/100%% state"' in grants(pi)
    assert pi.config.with_name("100% state").stat().st_uid == SERVICE_UID


def test_a_second_run_changes_only_what_is_answered_differently(pi, broker):
    pi.write("etc/pixelwire/password", "secret\n")
    before = (
        f"mqtt:\n  host: {broker.host}\n  port: {broker.port}\n"
        "  username: pi\n  password_file: password  # mine\n"
        "strips:\n  - {name: Desk, chip: ws2812b, pixels: 30, output: simulator}\n"
        "  - name: Panel\n    chip: {like: ws2812b, reset_us: 400}\n"
        "    matrix: {width: 8, height: 4}\n    max_current_ma: 1234\n"
    )
    pi.config.write_text(before)
    typed = [broker.host, "", "", "", "", "panel", "Wall", "", "", "", "n"]
    assert pi.pixelwire("setup", typed=typed).exit_code == 0
    assert pi.config.read_text() == before.replace("Panel", "Wall") + "    id: panel\n"
    (backup,) = pi.config.parent.glob("*.bak")
    assert (backup.read_text(), stat.S_IMODE(backup.stat().st_mode)) == (before, 0o600)


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        (["--password=wrong"], "Nothing was written"),
        (["--chip=ws2812c"], 'did you mean "ws2812b"'),
        (["--pixels=0"], "--pixels: expected a number"),
        (["--pixels=9000", "--supply-amps=50"], "split the strip"),
        (["--order=RGBW"], "expected the letters GRB"),
        (["--id=My Pi"], 'try "my_pi"'),
        (["--only=boot"], "no use for --host"),
    ],
)
def test_a_bad_flag_is_named_and_nothing_is_written(pi, unattended, flags, advice):
    result = unattended(pi, *flags)
    assert result.exit_code != 0
    assert advice in result.said
    assert not list(pi.config.parent.glob("*"))


def test_unattended_setup_guesses_neither_chip_nor_length(pi, login):
    assert "--yes needs --chip" in pi.pixelwire("setup", "--yes", *login).said
    assert "--yes needs --pixels" in pi.pixelwire("setup", "--yes", *login, "--chip=ws2811").said


def test_a_broker_that_is_down_can_be_kept(pi, unattended):
    assert unattended(pi, "--port", port := free_port(), "--no-check-login").exit_code == 0
    assert load_config(pi.config).mqtt.port == port


def test_a_broken_config_is_replaced_only_when_asked_and_with_a_backup(pi, login, unattended):
    pi.write("etc/pixelwire/config.yaml", "mqtt: [")
    assert "line 1" in unattended(pi).said
    flags = ["--no-tls", "--name=A", "--chip=ws2811", "--gpio=10", "--pixels=5", "--order=bgr"]
    assert pi.pixelwire("setup", *login, *flags, typed=["y", ""]).exit_code == 0
    assert load_config(pi.config).strips[0].order == "BGR"
    assert [backup.read_text() for backup in pi.config.parent.glob("*.bak")] == ["mqtt: ["]


def test_a_laptop_gets_a_simulated_strip_and_tls(tmp_path):
    laptop = ScratchPi(tmp_path / "root")
    for name in ("proc/cpuinfo", "proc/device-tree/model"):
        laptop.write(name)
    certificates = Certificates(tmp_path / "certificates")
    config = tmp_path / "try.yaml"
    with Mosquitto(tmp_path / "broker", tls=certificates) as broker:
        typed = [broker.port, "y", certificates.ca_file, "", "y", "", "", "20", ""]
        result = laptop.pixelwire("setup", "--config", config, "--host", broker.host, typed=typed)
    assert "let us in" in result.said
    assert "Boot files" not in result.said
    assert f"pixelwire run --config {config}" in result.said
    loaded = load_config(config)
    assert (loaded.strips[0].output, loaded.mqtt.tls.ca_file) == ("simulator", certificates.ca_file)
