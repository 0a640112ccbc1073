"""A release of Home Assistant that breaks an extra costs only that extra."""

import importlib
import sys

import pytest
from homeassistant.config_entries import HANDLERS
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.registry import BaseRegistry
from homeassistant.setup import async_setup_component
from PIL import Image

from custom_components.pixelwire.actions import pictures
from custom_components.pixelwire.card import description

PACKAGE = "custom_components.pixelwire"
LEANS_ON = {
    "card": ("homeassistant.components.lovelace.const", "LOVELACE_DATA"),
    "pictures": ("homeassistant.components", "media_source"),
    "llm": ("homeassistant.helpers.llm", "ToolAnnotations"),
    "scenes": ("homeassistant.components.homeassistant.scene", "async_reproduce_state"),
    "voice": ("homeassistant.components.conversation.chat_log", "async_subscribe_chat_logs"),
}


@pytest.fixture
def expected_warnings():
    return ["Carrying on without", "Error handling message"]


@pytest.fixture
def afresh(monkeypatch):
    """Has the whole integration imported anew, as at a start of Home Assistant."""
    for extra in LEANS_ON:
        within = "actions." if extra in ("pictures", "scenes") else ""
        importlib.import_module(f"{PACKAGE}.{within}{extra}")
    monkeypatch.setattr("custom_components.pixelwire", sys.modules[PACKAGE])
    importlib.import_module(f"{PACKAGE}.config_flow")
    monkeypatch.setitem(HANDLERS, "pixelwire", HANDLERS["pixelwire"])  # the import replaces it
    before = {name: sys.modules.pop(name) for name in list(sys.modules) if name.startswith(PACKAGE)}
    yield
    for name in [name for name in sys.modules if name.startswith(PACKAGE)]:
        del sys.modules[name]
    sys.modules.update(before)


@pytest.fixture
def moved(afresh, monkeypatch, extra):
    module, name = LEANS_ON[extra]
    monkeypatch.delattr(importlib.import_module(module), name)
    if f"{module}.{name}" in sys.modules:
        monkeypatch.setitem(sys.modules, f"{module}.{name}", None)


def failed(issue_registry):
    return {
        issue_id.removeprefix("extra_failed:"): issue.translation_placeholders["cause"]
        for (domain, issue_id), issue in issue_registry.issues.items()
        if domain == "pixelwire"
    }


async def expect_lights_and_hand_back(hass, entry, agent, call, settle, entity_registry):
    assert entity_registry.async_get("light.desk").platform == "pixelwire"
    await call("light.turn_on", "light.desk")
    assert hass.states.get("light.desk").state == "on"
    await hass.config_entries.async_remove(entry.entry_id)
    await settle()
    assert (entity_registry.async_get("light.desk").platform, agent.claimed) == ("mqtt", False)
    assert hass.states.get("light.desk").state == "on"


@pytest.mark.parametrize("extra", LEANS_ON)
async def test_a_name_that_has_moved(
    moved, extra, hass, entry, agent, call, settle, entity_registry, issue_registry
):
    assert failed(issue_registry).keys() == {extra}
    assert LEANS_ON[extra][1] in failed(issue_registry)[extra].replace("\\", "")
    if extra == "pictures":
        with pytest.raises(HomeAssistantError, match="running without pictures"):
            await call("pixelwire.show_image", "light.panel", path="a.png")
    await expect_lights_and_hand_back(hass, entry, agent, call, settle, entity_registry)


@pytest.mark.parametrize(
    "function",
    [
        "card.async_setup_card",
        "card.async_add_card",
        "card.async_remove_card",
        "voice.async_setup_voice",
        "voice.async_follow_agent",
    ],
)
async def test_a_step_of_the_setup_that_fails(
    function,
    hass,
    stock_agent,
    add_entry,
    call,
    settle,
    monkeypatch,
    entity_registry,
    issue_registry,
):
    monkeypatch.setattr(f"{PACKAGE}.{function}", lambda: "takes other arguments now")
    entry = await add_entry("study")
    await expect_lights_and_hand_back(hass, entry, stock_agent, call, settle, entity_registry)
    assert failed(issue_registry).keys() == {function.partition(".")[0]}


async def test_pictures_that_fail_later_are_a_repair_until_they_work(
    hass, agent, call, tmp_path, monkeypatch, issue_registry
):
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    Image.new("RGB", (1, 1)).save(path := str(tmp_path / "a.png"))
    with pytest.raises(HomeAssistantError, match="no file"):
        await call("pixelwire.show_image", "light.panel", path=f"{path}x")
    assert not failed(issue_registry)
    with monkeypatch.context() as broken:
        broken.delattr(pictures.ImageOps, "exif_transpose")
        with pytest.raises(HomeAssistantError, match=r"without pictures.*exif_transpose"):
            await call("pixelwire.show_image", "light.panel", path=path)
    assert failed(issue_registry).keys() == {"pictures"}
    await call("pixelwire.show_image", "light.panel", path=path)
    assert not failed(issue_registry)


@pytest.mark.parametrize("method", ["async_listen", "update"])
async def test_a_card_that_fails_later_leaves_the_lights_current(
    method, hass, agent, hass_ws_client, settle, monkeypatch, issue_registry
):
    assert await async_setup_component(hass, "websocket_api", {})
    monkeypatch.setattr(description.Description, method, None)
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "pixelwire/description", "entity_id": "light.desk"})
    await client.receive_json()
    agent.set_state("desk", state="ON")
    await settle()
    assert (failed(issue_registry).keys(), hass.states.get("light.desk").state) == ({"card"}, "on")


async def test_the_lights_go_back_without_the_registries_private_store(
    hass, entry, agent, call, settle, monkeypatch, entity_registry, device_registry
):
    monkeypatch.setattr(BaseRegistry, "async_schedule_save", lambda _: None)
    for registry in (entity_registry, device_registry):
        monkeypatch.delattr(registry, "_store")
    await expect_lights_and_hand_back(hass, entry, agent, call, settle, entity_registry)
