"""The app's folder against the Supervisor's rules, as its source of late 2026 has them."""

import re
import subprocess
from pathlib import Path

import pytest
import voluptuous as vol
import yaml

from edge_agent import __version__
from edge_agent.outputs.boards import BOARDS
from edge_agent.streams.ports import PORTS
from edge_agent.wire.chips import ALL_CHIPS
from testbed.agent.app import MANIFEST

ROOT = Path(__file__).parents[3]
STRIP = MANIFEST["schema"]["strips"][0]
OPTION_TYPE = vol.Match(
    r"(bool|port|str|password|(int|float)\([\d.]*,[\d.]*\)|list\([\w|.-]+\))\??$"
)
# The Supervisor drops an unknown key without a word. These are keys that it knows, with the values
# that it takes. Those that would widen the app's access, such as `privileged`, are left out.
KEYS = vol.Schema(
    {
        vol.Required("name"): str,
        vol.Required("version"): str,
        vol.Required("slug"): vol.Match(r"[-_.A-Za-z0-9]{1,60}$"),
        vol.Required("description"): str,
        vol.Required("arch"): ["aarch64", "amd64"],
        "image": vol.Match(r"[a-z0-9.-]+(/[a-z0-9_-]+)+$"),
        "startup": vol.In(["initialize", "system", "services", "application", "once"]),
        "timeout": vol.All(int, vol.Range(10, 300)),
        "services": [vol.Match(r"(mqtt|mysql):(provide|want|need)$")],
        "map": [{vol.Required("type"): "app_config", "read_only": bool}],
        "devices": [vol.Match(r"/dev/(spidev\d\.0|pio0|vcio(_gencmd)?|gpiochip\d+)$")],
        "audio": bool,
        "host_network": bool,
        "options": dict,
        "schema": {str: vol.Any(OPTION_TYPE, {str: OPTION_TYPE}, [{str: OPTION_TYPE}])},
    }
)


def looks_like_an_app(paths):
    return [str(path) for path in paths if re.fullmatch(r"config\.(ya?ml|json)", path.name)]


def choices(kind):
    return set(re.fullmatch(r"list\((.*)\)\??", kind)[1].split("|"))


def test_the_config_has_only_keys_of_the_supervisor_and_the_agents_version():
    assert KEYS(MANIFEST)["version"] == __version__
    assert yaml.safe_load((ROOT / "repository.yaml").read_text())["name"]


def test_every_option_that_is_required_has_a_default():
    def required(schema):
        return {key for key, kind in schema.items() if not str(kind).endswith("?")}

    assert required(MANIFEST["schema"]) == MANIFEST["options"].keys()
    assert required(STRIP) <= MANIFEST["options"]["strips"][0].keys()
    assert required(MANIFEST["schema"]["mqtt"]) == set()


def test_it_may_ask_the_firmware_and_reach_the_headers_pins_on_any_kernel():
    wanted = ("vcio", "vcio_gencmd", "gpiochip0", "gpiochip4", "gpiochip15")
    assert {f"/dev/{name}" for name in wanted} <= set(MANIFEST["devices"])


def test_the_lists_offer_what_the_agent_has():
    buses = [bus for board in BOARDS.values() for bus in board.buses.values()]
    assert choices(STRIP["chip"]) == ALL_CHIPS.keys()
    assert choices(STRIP["stream"]) == {"none", *PORTS}
    assert choices(STRIP["gpio"]) == set(map(str, range(28)))
    assert {"/dev/pio0", *(bus.device for bus in buses)} <= set(MANIFEST["devices"])


@pytest.mark.parametrize("language", sorted(path.stem for path in ROOT.glob("app/translations/*")))
def test_every_option_has_a_name_and_a_description(language):
    def named(schema):
        schema = schema[0] if isinstance(schema, list) else schema
        return {
            key: {"name": str, "description": str}
            | ({} if isinstance(kind, str) else {"fields": named(kind)})
            for key, kind in schema.items()
        }

    texts = yaml.safe_load((ROOT / f"app/translations/{language}.yaml").read_text())
    assert vol.Schema({"configuration": named(MANIFEST["schema"])}, required=True)(texts)


def test_the_apps_page_has_every_option():
    page = (ROOT / "app/DOCS.md").read_text()
    options = {*MANIFEST["schema"], *STRIP, *MANIFEST["schema"]["mqtt"]}
    assert options <= set(re.findall(r"`(\w+)`", page))


def test_nothing_else_in_the_repository_looks_like_an_app():
    listed = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard"], cwd=ROOT)
    assert looks_like_an_app(map(Path, listed.decode().splitlines())) == ["app/config.yaml"]


def test_the_script_makes_a_folder_that_the_pi_builds_and_spares_other_folders(tmp_path):
    def make(folder):
        return subprocess.run([ROOT / "scripts/app", folder], cwd=tmp_path, capture_output=True)

    folder = tmp_path / "my apps"
    assert make("my apps").returncode == 0
    (folder / "source/edge_agent/outdated.py").touch()
    assert make("my apps").returncode == 0
    assert not (folder / "source/edge_agent/outdated.py").exists()
    assert looks_like_an_app(folder.rglob("*")) == [str(folder / "config.yaml")]
    without_image = {key: value for key, value in MANIFEST.items() if key != "image"}
    assert yaml.safe_load((folder / "config.yaml").read_text()) == without_image
    for name in ("Dockerfile", "DOCS.md", "icon.png", "source/edge_agent/cli/app.py"):
        assert (folder / name).stat().st_size

    assert make(".").returncode == 1
    assert list(tmp_path.iterdir()) == [folder]
