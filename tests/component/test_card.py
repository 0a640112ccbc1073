"""What the card is told over the websocket, by whom it may be asked, and how often."""

from base64 import b64decode
from datetime import timedelta

import pytest
from homeassistant.const import MATCH_ALL
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_fire_time_changed_exact,
)

from tests.component.fake_agent import strip

DESCRIPTION, PREVIEW = "pixelwire/description", "pixelwire/preview"
WATCH = "pixelwire/study/strip/+/watch"
RED, BLUE = b"\xff\0\0", b"\0\0\xff"
ENDED = {"ended": True}


class Viewer:
    """One websocket connection."""

    def __init__(self, client, settle):
        self._client = client
        self._settle = settle
        self._events = []

    async def send(self, **message):
        """Return the answer, and keep the events that came before it."""
        await self._client.send_json_auto_id(message)
        while (answer := await self._client.receive_json())["type"] == "event":
            self._events.append(answer["event"])
        return answer

    async def subscribe(self, kind, entity_id):
        answer = await self.send(type=kind, entity_id=entity_id)
        assert answer["success"], answer
        await self._settle()
        return answer["id"]

    async def events(self):
        """All that was sent since the last call."""
        await self._settle()
        await self.send(type="ping")
        events, self._events = self._events, []
        return events

    async def frames(self):
        return [b64decode(event["frame"]) for event in await self.events()]

    async def close(self):
        await self._client.close()
        await self._settle()


@pytest.fixture
def connect(hass, agent, hass_ws_client, hass_read_only_access_token, settle):
    """Connects as a user who is no administrator."""

    async def connect():
        return Viewer(await hass_ws_client(hass, hass_read_only_access_token), settle)

    return connect


@pytest.fixture
async def viewer(connect):
    return await connect()


@pytest.fixture
def allow_only(hass_read_only_user):
    def allow_only(*entity_ids):
        readable = {entity_id: {"read": True} for entity_id in entity_ids}
        hass_read_only_user.mock_policy({"entities": {"entity_ids": readable}})

    return allow_only


@pytest.fixture
def show(agent, settle):
    async def show(*frames, strip_id="desk"):
        for frame in frames:
            agent.publish(f"strip/{strip_id}/preview", frame, retain=False)
        await settle()

    return show


@pytest.fixture
def skip(hass, settle):
    """`await skip(seconds)` runs the timers that are due within that time."""

    async def skip(seconds):
        async_fire_time_changed_exact(hass, dt_util.utcnow() + timedelta(seconds=seconds))
        await settle()

    return skip


async def test_the_description_has_segments_presets_and_then_only_changed_looks(viewer, agent):
    await viewer.subscribe(DESCRIPTION, "light.desk")
    [first] = await viewer.events()
    description = first["description"]
    assert [(one["entity_id"], one["start"], one["pixels"]) for one in description["lights"]] == [
        ("light.desk", 0, 60),
        ("light.desk_left", 0, 30),
        ("light.desk_right", 30, 30),
    ]
    assert (description["presets"], description["playlists"]) == (["Evening", "Disco"], ["Party"])
    assert [effect["name"] for effect in description["effects"]] == ["Rainbow", "Candle", "Comet"]
    ocean = {"name": "Ocean", "colors": ["#000080", "#00ffff"], "saved": False}
    assert ocean in description["palettes"]

    agent.set_state("desk", brightness=9)  # the card has this from the entity
    assert await viewer.events() == []
    agent.set_state("right", effect="Comet")
    [second] = await viewer.events()
    assert list(second) == ["looks"]
    assert second["looks"]["light.desk_right"]["effect"] == "Comet"

    agent.strips[0]["info"]["presets"] = ["Morning"]
    agent.start()
    assert (await viewer.events())[0]["description"]["presets"] == ["Morning"]


@pytest.mark.parametrize("strips", [[strip("Desk", size=(4, 2), segments=["Top", "Bottom"])]])
async def test_a_segment_s_card_gets_its_own_cells_and_pixels_alone(viewer, show):
    await viewer.subscribe(DESCRIPTION, "light.desk_bottom")
    description = (await viewer.events())[0]["description"]
    assert description["grid"] == {"width": 4, "height": 2, "cells": [4, 5, 6, 7], "unplaced": []}
    assert [(one["start"], one["pixels"]) for one in description["lights"]] == [(0, 4)]
    assert description["whole_strip"] is False

    await viewer.subscribe(PREVIEW, "light.desk_bottom")
    await show(RED * 4 + BLUE * 4)
    assert await viewer.frames() == [BLUE * 4]


@pytest.mark.parametrize("strips", [[strip("Desk", segments=["Left"], settings={"pixels": 60})]])
async def test_only_an_administrator_is_offered_a_strip_s_settings(
    hass, viewer, hass_ws_client, settle
):
    async def settings(who, entity_id):
        await who.subscribe(DESCRIPTION, entity_id)
        return (await who.events())[0]["description"]["settings"]

    administrator = Viewer(await hass_ws_client(hass), settle)
    assert await settings(administrator, "light.desk") == {"pixels": 60}
    assert await settings(administrator, "light.desk_left") is None
    assert await settings(viewer, "light.desk") is None


async def test_a_renamed_segment_is_described_again(hass, viewer):
    await viewer.subscribe(DESCRIPTION, "light.desk")
    await viewer.events()
    er.async_get(hass).async_update_entity("light.desk_left", new_entity_id="light.window")
    assert "light.window" in (await viewer.events())[0]["looks"]


async def test_frames_are_asked_for_only_while_someone_watches(connect, broker, show, skip):
    def asked():
        requests = broker.sent(WATCH)
        broker.published.clear()
        return bool(requests)

    first, second = await connect(), await connect()
    await first.subscribe(DESCRIPTION, "light.desk")
    await first.events()
    await skip(5)
    assert not asked()

    subscription = await first.subscribe(PREVIEW, "light.desk")
    assert asked()
    await second.subscribe(PREVIEW, "light.desk")  # needs the present picture too
    assert asked()

    assert (await first.send(type="unsubscribe_events", subscription=subscription))["success"]
    await show(RED * 60)
    assert (await first.frames(), await second.frames()) == ([], [RED * 60])
    await skip(5)  # half of the agent's 10 seconds
    assert asked()

    await second.close()
    asked()
    await skip(60)
    assert not asked()


@pytest.mark.parametrize(
    ("strips", "pixels", "pause_s"),
    [([strip("Desk")], 60, 1 / 15), ([strip("Desk", pixels=10_000)], 10_000, 0.3)],
)
async def test_a_flood_of_frames_is_thinned_to_the_first_and_the_newest(
    hass, viewer, show, monkeypatch, pixels, pause_s
):
    await viewer.subscribe(PREVIEW, "light.desk")
    now = [hass.loop.time()]
    with monkeypatch.context() as patch:
        patch.setattr(hass.loop, "time", lambda: now[0])
        await show(*(bytes([level]) * 3 * pixels for level in range(1, 21)))
        now[0] += pause_s * 0.95
        assert [frame[0] for frame in await viewer.frames()] == [1]
        now[0] += pause_s * 0.1
        assert [frame[0] for frame in await viewer.frames()] == [20]


async def test_frames_cause_no_event_and_no_state(hass, viewer, show, skip):
    await viewer.subscribe(PREVIEW, "light.desk")
    before = {state.entity_id: state.as_dict() for state in hass.states.async_all()}
    events = async_capture_events(hass, MATCH_ALL)
    for color in (RED, BLUE):
        await show(color * 60)
        await skip(0.1)
    assert await viewer.frames() == [RED * 60, BLUE * 60]
    assert events == []  # the recorder stores nothing but events
    assert {state.entity_id: state.as_dict() for state in hass.states.async_all()} == before


async def test_a_repeated_frame_and_one_of_the_wrong_size_are_not_passed_on(viewer, show, skip):
    await viewer.subscribe(PREVIEW, "light.desk")
    for frame in (RED * 60, RED * 60, BLUE * 59, b"", BLUE * 61):
        await show(frame)
        await skip(0.1)
    assert await viewer.frames() == [RED * 60]


async def test_a_user_gets_nothing_of_a_light_that_they_may_not_read(viewer, allow_only, broker):
    allow_only("light.panel", "light.desk_left")
    for kind in (DESCRIPTION, PREVIEW):
        answer = await viewer.send(type=kind, entity_id="light.desk")
        assert answer["error"] == {"code": "unauthorized", "message": "You may not see light.desk."}
    assert await viewer.events() == []
    assert broker.sent(WATCH) == []


async def test_a_segment_that_the_user_may_not_read_is_not_described(viewer, allow_only):
    allow_only("light.desk", "light.desk_left")
    await viewer.subscribe(DESCRIPTION, "light.desk")
    [event] = await viewer.events()
    assert "light.desk_left" in str(event)
    assert "right" not in str(event).lower()


async def test_frames_stop_when_the_permission_goes(viewer, allow_only, broker, show, skip):
    subscription = await viewer.subscribe(PREVIEW, "light.desk")
    allow_only("light.panel")
    broker.published.clear()
    await show(RED * 60)
    await skip(5)
    assert await viewer.events() == [ENDED]
    assert broker.sent(WATCH) == []
    assert (await viewer.send(type="unsubscribe_events", subscription=subscription))["success"]


async def test_another_integration_s_light_is_refused_by_name(hass, viewer):
    hass.states.async_set("light.ceiling", "on")
    error = (await viewer.send(type=PREVIEW, entity_id="light.ceiling"))["error"]
    assert error["code"] == "not_found"
    assert error["message"].startswith("light.ceiling is not a Pixelwire light")


async def test_a_reload_ends_subscriptions_and_new_ones_work(hass, viewer, entry, show):
    await viewer.subscribe(DESCRIPTION, "light.desk")
    await viewer.subscribe(PREVIEW, "light.desk")
    await viewer.events()
    await hass.config_entries.async_reload(entry.entry_id)
    assert await viewer.events() == [ENDED, ENDED]

    await viewer.subscribe(PREVIEW, "light.desk")
    await show(RED * 60)
    assert await viewer.frames() == [RED * 60]


async def test_an_offline_agent_is_asked_again_when_it_is_back(viewer, agent, broker, settle, skip):
    agent.stop()
    await settle()
    await viewer.subscribe(PREVIEW, "light.desk")
    await skip(5)
    assert broker.sent(WATCH) == []
    agent.start()
    await settle()
    await skip(10)
    assert broker.sent(WATCH)


async def test_a_segment_goes_by_the_name_that_the_user_gave_it(viewer, entity_registry):
    await viewer.subscribe(DESCRIPTION, "light.desk")
    entity_registry.async_update_entity("light.desk_left", name="Window")
    lights = (await viewer.events())[-1]["description"]["lights"]
    assert [each["name"] for each in lights[1:]] == ["Window", "Right"]
