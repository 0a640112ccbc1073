import re
import subprocess
import sys

from testbed.bootstrap.steps import CHECKOUT
from testbed.core.music import Player, song

SOUND = "pixelwire/study/sound"
OWN_EFFECT = '''
import numpy as np
from edge_agent.render.effects import effect

@effect("Tempo Lamp", listens=True)
def tempo_lamp(canvas):
    """Green once there is a tempo."""
    return lambda t, knobs: np.tile([0, bool(knobs.sound.bpm), 0], (canvas.pixels, 1))
'''


def test_music_reaches_the_strip_and_the_topic_and_the_settings_are_kept(
    start, probe, ask, faults, tmp_path
):
    (tmp_path / "effects").mkdir()
    (tmp_path / "effects/lamp.py").write_text(OWN_EFFECT)
    manual = (CHECKOUT / "docs/sound-and-streams.md").read_text()
    (tmp_path / "effects/thump.py").write_text(re.search(r"(?s)```python\n(.*?)```", manual)[1])
    agent = start(sound={"pipe": str(tmp_path / "music")}, effects_dir=str(tmp_path / "effects"))
    assert "cannot read sound from the pipe" in faults("sound")
    info = probe.wait_for("pixelwire/study/info").json
    assert "sound" in info["features"]
    assert {"Level Meter", "Tempo Lamp", "Thump"} <= set(info["lights"][0]["effects"])

    def set_sound(**keys):
        probe.publish(f"{SOUND}/set", keys | {"request": str(keys)})
        result = probe.wait_for("pixelwire/study/result", lambda m: m.json["request"] == str(keys))
        return result.json["error"]

    with Player(tmp_path / "music", song("house", 128, 4)):
        assert ask(state="ON", brightness=255, effect="Tempo Lamp") is None
        agent.strip("Desk").wait_for("FF 00 00")
        probe.wait_for_latest(SOUND, {"playing": True, "bpm": 128})
        faults()
        assert re.search(r"Level +\[#{10,}-+\] -\d\d dBFS", agent.run_command("doctor").stdout)
        assert "from 0 to 100" in set_sound(listening=False, sensitivity=101)
        assert probe.messages(f"{SOUND}/settings")[-1].json["listening"] is True
        assert set_sound(listening=False, sensitivity=80) is None
        agent.strip("Desk").wait_for("00 00 00")
        probe.wait_for_latest(SOUND, {"playing": False, "bpm": None})

    # Without the key nothing of sound is shown, and the settings wait for its return.
    agent.stop()
    source = agent.config.pop("sound")
    probe.clear()
    agent.start()
    info = probe.wait_for("pixelwire/study/info").json
    assert "sound" not in info["features"]
    assert not {"Level Meter", "Tempo Lamp"} & set(info["lights"][0]["effects"])
    assert "Tempo Lamp" not in [effect["name"] for effect in info["effects"]]
    assert probe.wait_for(SOUND).text == ""
    assert "no source of sound" in set_sound(listening=True)
    agent.stop()
    agent.config["sound"] = source
    agent.start()
    settings = probe.wait_for(f"{SOUND}/settings", lambda message: message.text)
    assert settings.json == {"listening": False, "sensitivity": 80}


def test_without_the_key_no_module_of_sound_is_loaded():
    code = (
        "import sys, edge_agent.agent, testbed.core.rig; "
        "testbed.core.rig.config_of({'pixels': 1}); "
        "print([name for name in sys.modules if 'sound' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=CHECKOUT) == b"[]\n"
