"""A repair issue lasts as long as its cause. Diagnostics hold the rest, and no secret."""

import json

import pytest
from homeassistant.exceptions import HomeAssistantError
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.pixelwire.diagnostics import async_get_config_entry_diagnostics


def raised(issue_registry):
    return {
        issue.translation_key: issue.translation_placeholders
        for issue in issue_registry.issues.values()
        if issue.domain == "pixelwire"
    }


def unavailable(hass):
    return {s.entity_id for s in hass.states.async_all("light") if s.state == "unavailable"}


async def test_a_failed_output_takes_only_its_own_lights(hass, agent, settle, issue_registry):
    agent.set_status("desk", error="no [link](x)\n<b>here")
    await settle()
    cause = r"no \[link\]\(x\) \<b\>here"
    assert raised(issue_registry) == {
        "output_failed": {"agent": "study", "strip": "Desk", "cause": cause}
    }
    assert unavailable(hass) == {"light.desk", "light.desk_left", "light.desk_right"}

    agent.set_status("desk")
    await settle()
    assert (raised(issue_registry), unavailable(hass)) == ({}, set())


async def test_a_waveform_out_of_spec_warns_until_the_entry_unloads(
    hass, agent, entry, settle, issue_registry
):
    agent.set_status("panel", timing="T0H is too long")
    await settle()
    assert raised(issue_registry) == {
        "timing_out_of_spec": {"agent": "study", "strip": "Panel", "cause": "T0H is too long"}
    }
    assert not unavailable(hass)
    await hass.config_entries.async_unload(entry.entry_id)
    assert raised(issue_registry) == {}


async def test_another_protocol_keeps_the_lights_but_not_in_use(
    hass, agent, settle, issue_registry
):
    agent.publish("info", {"protocol": 2, "strips": "anything"})
    await settle()
    assert raised(issue_registry) == {
        "protocol_mismatch": {"agent": "study", "theirs": "2", "ours": "1"}
    }
    assert len(unavailable(hass)) == 4

    agent.start()
    await settle()
    assert (raised(issue_registry), unavailable(hass)) == ({}, set())


async def test_each_standing_fault_is_a_repair_until_it_leaves_the_list(
    hass, agent, settle, issue_registry
):
    async def stand(**faults):
        listed = [{"id": f"{kind}:x", "message": message} for kind, message in faults.items()]
        agent.publish("faults", {"faults": listed})
        await settle()

    await stand(disk="left over from before a downgrade")
    assert raised(issue_registry) == {}
    agent.features = ["faults"]
    agent.start()
    await stand(disk="no *room*", kind_of_a_later_agent="help")
    assert raised(issue_registry) == {
        "fault_disk": {"agent": "study", "cause": r"no \*room\*"},
        "fault": {"agent": "study", "cause": "help"},
    }
    assert not unavailable(hass)
    await stand(disk="read only")
    assert raised(issue_registry) == {"fault_disk": {"agent": "study", "cause": "read only"}}
    await stand()
    assert raised(issue_registry) == {}


@pytest.fixture
def wait(hass, freezer, settle, monkeypatch):
    monkeypatch.setattr(hass.loop, "_clock_resolution", 1e-5)  # the frozen clock is too large

    async def wait(seconds):
        await settle()
        freezer.tick(seconds)
        async_fire_time_changed(hass)
        await settle()

    return wait


async def test_five_minutes_offline_are_a_repair_that_can_be_ignored_until_the_agent_is_back(
    hass, wait, agent, entry, issue_registry
):
    issue = "pixelwire", "agent_offline:study"
    for _ in range(2):
        agent.publish("status", "offline")
        await wait(299)
        assert raised(issue_registry) == {}
        await wait(2)
        assert not issue_registry.async_get_issue(*issue).dismissed_version
        issue_registry.async_ignore(*issue, True)
        await hass.config_entries.async_reload(entry.entry_id)
        await wait(301)
        assert issue_registry.async_get_issue(*issue).dismissed_version
        agent.start()
        await wait(1)
        assert raised(issue_registry) == {}


@pytest.mark.parametrize("expected_warnings", [["Error returned from MQTT server"]])
async def test_with_the_broker_stopped_the_broker_is_named_and_not_the_agent(
    hass, wait, agent, broker, entry, issue_registry, caplog
):
    broker.stop()
    await wait(301)
    assert list(raised(issue_registry)) == ["broker_offline"]
    assert "Agent study is unavailable" not in caplog.text
    with pytest.raises(HomeAssistantError, match="not connected to the MQTT broker"):
        await entry.runtime_data.agent.async_command("desk", {"state": "ON"})
    assert (await hass.config_entries.options.async_init(entry.entry_id))[
        "reason"
    ] == "broker_offline"
    broker.retained.clear()
    broker.start()
    await wait(299)
    assert raised(issue_registry) == {}
    await wait(2)
    assert list(raised(issue_registry)) == ["agent_offline"]


async def test_an_older_agent_is_a_repair_that_lists_what_it_lacks(agent, settle, issue_registry):
    agent.version = "0.1.0"
    agent.features = ["configure", "palettes", "join", "off_after", "gauge", "icons"]
    agent.start()
    await settle()
    features = "the second copy, and exporting and importing presets\n- the clock"
    said = {"agent": "study", "theirs": r"0\.1\.0", "ours": "0.3.0", "features": features}
    assert raised(issue_registry) == {"agent_outdated": said}


async def test_diagnostics_leave_out_text_and_keys_that_we_do_not_know(hass, agent, entry, settle):
    agent.publish("info", agent.info() | {"mqtt": {"password": "hunter2"}})
    agent.set_state("panel", text="Door code 4711", password="hunter2", brightness=77)
    await settle()
    report = await async_get_config_entry_diagnostics(hass, entry)
    assert report["states"]["panel"]["brightness"] == 77
    assert report["info"]["strips"]["desk"]["chip"] == "ws2812b"
    assert (report["online"], report["claimed"], report["handed_over"]) == (True, True, True)
    for secret in ("hunter2", "4711", "broker.example"):
        assert secret not in json.dumps(report)
