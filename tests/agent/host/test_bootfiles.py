import pytest

from edge_agent.errors import PixelwireError
from edge_agent.host.bootfiles import BootFiles

PI4 = "Raspberry Pi 4 Model B Rev 1.4"
CMDLINE = "console=tty1 root=PARTUUID=0badcafe-02 rootwait"


def boot(root, config="arm_boost=1\n", cmdline=f"{CMDLINE}\n", model=PI4, folder="boot/firmware"):
    (root / folder).mkdir(parents=True, exist_ok=True)
    (root / folder / "config.txt").write_bytes(config.encode("latin-1"))
    (root / folder / "cmdline.txt").write_text(cmdline)
    return BootFiles(root, model)


def apply(files):
    return [change.apply() for change in files.changes()]


@pytest.mark.parametrize(
    ("config", "on"),
    [
        ("dtparam=spi=on\n", True),
        ("dtparam=spi\n", True),
        ("dtparam=i2c_arm=on,spi=on\r\n", True),
        ("#dtparam=spi=on\n", False),
        ("dtparam=spi=on\ndtparam=spi=off\n", False),
        ("[pi4]\ndtparam=spi=on\n", True),
        ("[cm4]\ndtparam=spi=on\n", False),
        ("[pi5]\n[pi4]\ndtparam=spi=on\n", True),
        ("[pi5]\n[all]\ndtparam=spi=on\n", True),
        ("[none]\n[pi4]\ndtparam=spi=on\n", False),
        ("[gpio4=1]\ndtparam=spi=on\n", False),
    ],
)
def test_a_line_counts_only_where_the_firmware_would_obey_it(tmp_path, config, on):
    assert boot(tmp_path, config).has("dtparam=spi=on") is on


@pytest.mark.parametrize(
    ("model", "reads", "skips"),
    [
        ("Raspberry Pi Zero 2 W Rev 1.0", "pi0w", "pi2"),
        ("Raspberry Pi 3 Model B Plus Rev 1.3", "pi3+", "pi4"),
        ("Raspberry Pi 3 Model B Rev 1.2", "pi3", "pi3+"),
        ("Raspberry Pi 400 Rev 1.0", "pi4", "cm4"),
        ("Raspberry Pi Compute Module 5 Rev 1.0", "pi5", "pi500"),
    ],
)
def test_each_model_reads_its_own_sections(tmp_path, model, reads, skips):
    assert boot(tmp_path, f"[{reads}]\na=1\n[{skips}]\na=2\n", model=model).value("a") == "1"


def test_lines_are_added_for_this_family_and_outside_an_open_section(tmp_path):
    files = boot(tmp_path, "core_freq=400\n[cm5]\ndtoverlay=dwc2")
    files.add("core_freq=500")
    files.add("core_freq=500")
    apply(files)
    assert files.config_txt.read_text() == (
        "core_freq=400\n[cm5]\ndtoverlay=dwc2\n"
        "\n# For Pixelwire\n[all]\n[pi4]\ncore_freq=500\n[all]\n"
    )
    again = BootFiles(tmp_path, PI4)
    again.add("core_freq=500")
    assert again.changes() == []


def test_windows_line_ends_and_odd_bytes_survive(tmp_path):
    files = boot(tmp_path, "# caf\xe9\r\ndtparam=audio=on\r\n")
    files.add("dtparam=spi=on")
    files.switch_off("audio")
    apply(files)
    assert files.config_txt.read_bytes() == (
        b"# caf\xe9\r\ndtparam=audio=off\r\n"
        b"\r\n# For Pixelwire\r\n[pi4]\r\ndtparam=spi=on\r\n[all]\r\n"
    )


def test_audio_is_switched_off_in_an_included_file_that_includes_back(tmp_path):
    files = boot(tmp_path, "include extra.txt\n")
    extra = tmp_path / "boot/firmware/extra.txt"
    extra.write_text("dtparam=i2c_arm=on,audio,audio_pwm_mode=2\ninclude config.txt\n")
    assert files.parameter_is_on("audio")
    files.switch_off("audio")
    apply(files)
    assert extra.read_text().startswith("dtparam=i2c_arm=on,audio=off,audio_pwm_mode=2\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f"{CMDLINE}\n", f"{CMDLINE} spidev.bufsiz=65536\n"),
        (CMDLINE, f"{CMDLINE} spidev.bufsiz=65536"),
        ("spidev.bufsiz=8192 a spidev.bufsiz=x b\n", "a b spidev.bufsiz=65536\n"),
        ("a -- single\n", "a spidev.bufsiz=65536 -- single\n"),
        ("a\nspidev.bufsiz=65536\n", "a spidev.bufsiz=65536\nspidev.bufsiz=65536\n"),
        ("a spidev.bufsiz=131072\n", "a spidev.bufsiz=131072\n"),
    ],
)
def test_bufsiz_goes_once_on_the_kernels_one_line_and_never_shrinks(tmp_path, before, after):
    files = boot(tmp_path, cmdline=before)
    files.set_bufsiz(65536)
    apply(files)
    assert files.cmdline_txt.read_text() == after


def test_the_command_line_is_the_one_that_config_txt_names(tmp_path):
    files = boot(tmp_path, "cmdline=other.txt\n", folder="boot")
    assert files.cmdline_txt == tmp_path / "boot/other.txt"


def test_a_missing_command_line_is_never_made_up(tmp_path):
    with pytest.raises(PixelwireError, match=r"cmdline\.txt: is missing.*mounted"):
        BootFiles(tmp_path, PI4).set_bufsiz(65536)


def test_every_backup_is_kept(tmp_path):
    backups = []
    for size in (8192, 65536):
        files = BootFiles(tmp_path, PI4) if backups else boot(tmp_path, cmdline="a\n")
        files.set_bufsiz(size)
        backups += apply(files)
    assert [path.read_text() for path in backups] == ["a\n", "a spidev.bufsiz=8192\n"]


def test_a_file_edited_after_the_change_was_shown_is_left_alone(tmp_path):
    files = boot(tmp_path)
    files.set_bufsiz(65536)
    (change,) = files.changes()
    files.cmdline_txt.write_text("mine\n")
    with pytest.raises(PixelwireError, match="changed in the meantime"):
        change.apply()
    assert files.cmdline_txt.read_text() == "mine\n"


def test_audio_is_not_blacklisted_twice(tmp_path):
    (tmp_path / "etc/modprobe.d").mkdir(parents=True)
    (tmp_path / "etc/modprobe.d/snd.conf").write_text("blacklist snd-bcm2835\n")
    files = boot(tmp_path)
    files.blacklist_audio()
    assert files.changes() == []
