"""The app's entry point, from a fresh Home Assistant OS to a colour on the wire."""

import re

from testbed.agent.app import MANIFEST, App, Supervisor
from testbed.emulated_pi import EmulatedPi
from tests.e2e.conftest import forget


def repairs(ha):
    issues = ha.api.command("repairs/list_issues")["issues"]
    ours = [each for each in issues if each["domain"] == "pixelwire"]
    return [each for each in ours if each["translation_key"] != "restore_other"]  # earlier tests'


def test_a_fresh_pi_gets_its_boot_lines_as_a_repair_and_after_the_reboot_shows_red(
    tmp_path, broker, ha
):
    options = {"strips": [{"name": "Stairs", "pixels": 600, "chip": "ws2812b"}]}
    fresh = EmulatedPi(tmp_path / "fresh", "pi4", bufsiz=4096, buses=())
    fresh.boot(200, 500)
    try:
        with Supervisor() as supervisor, App(tmp_path / "app", supervisor, fresh, options) as app:
            app.wait_for_log("start the Mosquitto broker app")
            supervisor.offer(broker)
            ha.set_up_component("haos")
            (repair,) = ha.wait_until(lambda: repairs(ha), "the repair")
            assert repair["translation_key"] == "output_failed"
            ha.wait_for_state("light.stairs", "unavailable")
            for told in (repair["translation_placeholders"]["cause"].replace("\\", ""), app.log):
                config_txt, cmdline_txt = re.search(
                    r"hassos-boot.*config\.txt(.*)cmdline\.txt(.*)reboot", told
                ).groups()
                assert re.findall("`(.*?)`", config_txt) == [
                    "[all]",
                    "dtparam=spi=on",
                    "core_freq=500",
                    "core_freq_min=500",
                ]
                assert "`spidev.bufsiz=65536`" in cmdline_txt
            assert app.stop() == 0

            app.pi = EmulatedPi(tmp_path / "rebooted", "pi4", bufsiz=65536)
            app.pi.boot(500, 500)
            app.start()
            ha.wait_for_lights("haos", 1, "pixelwire")
            ha.wait_until(lambda: not repairs(ha), "the end of the repair")
            ha.call("light.turn_on", "light.stairs", rgb_color=[255, 0, 0], brightness=255)
            red = app.wait_until(
                lambda: [
                    data
                    for each in app.pi.transfers(10)[-1:]
                    if any(data := each.decode()) and not any(data[0::3] + data[2::3])
                ],
                "red alone, in the second byte of each pixel",
            )[0]
            assert len(red) == 600 * 3

            app.send_signal(15)
            assert app.wait_for_exit(MANIFEST["timeout"]) == 0
            assert app.pi.transfers(10)[-1].decode() == bytes(600 * 3)
            ha.wait_for_state("light.stairs", "unavailable")
            assert (app.data / "state.json").exists()
    finally:
        forget("haos", broker, ha)
