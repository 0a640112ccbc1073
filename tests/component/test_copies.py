"""Home Assistant keeps a second copy, and moves presets between strips. The agents are real."""

import json
import random
import re
import shutil
from pathlib import Path

import pytest
import yaml
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.pixelwire.repairs import async_create_fix_flow
from tests.component.house import house  # noqa: F401 - a fixture
from tests.component.real_agent import RealAgent

KEY = "pixelwire.copies"
MANUAL = "".join(page.read_text() for page in Path(__file__).parents[2].glob("docs/*.md"))
RED, BLUE = (255, 0, 0), (0, 0, 255)
ENDS = [{"name": "Near", "start": 0, "pixels": 4}, {"name": "Far", "start": 4, "pixels": 4}]


class Home:
    def __init__(self, house, issue_registry, storage):  # noqa: F811
        self.house, self.hass, self.do = house, house.hass, house.do
        self.issues, self.storage = issue_registry, storage

    async def wait(self, seconds=5):
        await self.house.wait(seconds)
        async_fire_time_changed(self.hass)
        await self.house.idle()

    def offers(self):
        found = [each for each in self.issues.issues.values() if each.is_fixable]
        return [each for each in found if each.active and not each.dismissed_version]

    async def fix(self, **answers):
        (offer,) = self.offers()
        flow = await async_create_fix_flow(self.hass, offer.issue_id, None)
        flow.hass, flow.handler, flow.flow_id = self.hass, "pixelwire", "flow"
        flow.issue_id = offer.issue_id
        form = await flow.async_step_init()
        result = await flow.async_step_confirm(form["data_schema"](answers))
        await self.wait()
        return result

    async def new_card(self, agent):
        agent.stop()
        await self.wait()
        shutil.rmtree(agent._folder / "state")
        agent.start()
        await self.wait()

    def presets(self, strip="eaves"):
        state = self.hass.states.get(f"select.{strip}_preset")
        return state.attributes["options"] if state else []

    def stored(self):
        return json.dumps(self.storage[KEY])


@pytest.fixture
async def home(house, issue_registry, hass_storage):  # noqa: F811
    home = Home(house, issue_registry, hass_storage)
    await home.do("pixelwire.configure", "light.eaves", settings={"segments": ENDS})
    await home.do("pixelwire.save_palette", "light.eaves", name="Ember", colors=[RED, BLUE])
    await home.do("pixelwire.set_look", "light.eaves", effect="Rainbow", palette="Ember")
    await home.do("pixelwire.save_preset", "light.eaves", name="Glow")
    await home.do("pixelwire.set_look", "light.eaves_near", effect="off", rgb_color=RED)
    await home.do("pixelwire.set_look", "light.eaves_far", effect="off", rgb_color=BLUE)
    await home.do("pixelwire.save_preset", "light.eaves", name="Split")
    await home.do("pixelwire.save_playlist", "light.eaves", name="Both", presets=["Glow", "Split"])
    await home.wait()
    return home


async def test_an_empty_agent_gets_everything_back_from_one_repair(home, entity_registry):
    assert "Both" in home.stored()
    entity_registry.async_update_entity("light.eaves_far", new_entity_id="light.gable")
    for _ in range(2):  # a second loss does not cost the copy either
        await home.new_card(home.house.porch)
    await home.house.restart_home_assistant()
    assert (home.presets(), home.hass.states.get("light.gable")) == ([], None)
    await home.do("pixelwire.save_preset", "light.eaves", name="Since")
    await home.wait()
    assert "Since" in home.stored()

    assert (await home.fix())["type"] == "create_entry"
    assert (sorted(home.presets()), home.offers()) == (["Glow", "Since", "Split"], [])
    assert home.house.pixels("eaves") == [RED] * 4 + [BLUE] * 4
    await home.do("pixelwire.set_look", "light.eaves", playlist="Both")
    assert home.house.porch._agent._strips["eaves"].state.looks["far"].palette == "Ember"
    assert home.hass.states.get("light.gable").state == "on"


@pytest.mark.long
async def test_a_copy_that_is_larger_than_a_packet_goes_both_ways(home, broker):
    dice, porch = random.Random(1), home.house.porch
    await home.do("pixelwire.configure", "light.eaves", settings={"pixels": 256})
    for name in "ABC":
        colors = ([dice.randbytes(3).hex() for _ in range(64)] for _ in range(256))
        ranges = [{"start": at, "pixels": 1, "colors": each} for at, each in enumerate(colors)]
        await home.do("pixelwire.paint", "light.eaves", ranges=ranges)
        await home.do("pixelwire.save_preset", "light.eaves", name=name)
    await home.wait()
    made = porch._agent._strips["eaves"].state.presets
    await home.new_card(porch)
    await home.fix()
    assert porch._agent._strips["eaves"].state.presets == made
    assert b'"parts"' in b"".join(broker.sent("pixelwire/porch/light/eaves/action")[-4:])


async def test_a_deletion_or_a_restart_is_no_loss_but_a_power_cut_before_the_save_is(home):
    porch = home.house.porch
    await home.do("pixelwire.delete_playlist", "light.eaves", name="Both")
    porch.stop()
    porch.start()
    await home.wait()
    assert ("Both" in home.stored(), home.offers()) == (False, [])
    await home.do("pixelwire.save_preset", "light.eaves", name="Last")
    await home.wait()
    porch.stop(save=False)
    porch.start()
    await home.wait()
    await home.fix()
    assert "Last" in home.presets()


async def test_an_offer_can_be_ignored_for_good_or_its_copy_deleted(home):
    await home.new_card(home.house.porch)
    (offer,) = home.offers()
    assert (await home.fix(ignore=True))["reason"] == "ignored"
    await home.house.restart_home_assistant()
    await home.wait()
    assert ("Glow" in home.stored(), home.offers()) == (True, [])
    home.issues.async_ignore("pixelwire", offer.issue_id, False)
    await home.fix(delete=True)
    assert ("Glow" in home.stored(), home.offers(), home.presets()) == (False, [], [])


async def test_a_restore_that_fails_says_why_and_stays_on_offer(home):
    await home.new_card(home.house.porch)
    home.house.porch.disconnect()
    await home.wait()
    assert "porch is offline" in (await home.fix())["description_placeholders"]["cause"]
    assert len(home.offers()) == 1


@pytest.mark.parametrize("removed", [False, True])
async def test_a_new_agent_is_offered_the_copy_of_one_that_is_gone(
    home, broker, tmp_path, add_entry, removed
):
    await home.wait(8 * 86400)
    home.house.porch.stop()
    await home.wait()
    (entry,) = (e for e in home.hass.config_entries.async_entries() if e.unique_id == "porch")
    if removed:
        entry.runtime_data.agent._info_cleared = True  # so that it is not handed back
        await home.hass.config_entries.async_remove(entry.entry_id)
    await home.wait(301)
    assert not home.offers()  # the agent "study" is not new
    home.house.agents.append(
        new := RealAgent(broker, tmp_path, "new", {"name": "Roof", "pixels": 8})
    )
    new.start()
    await home.wait()
    await add_entry("new")
    assert [each.translation_placeholders for each in home.offers()] == [
        {"agent": "new", "other": "porch"}
    ]
    await home.wait(8 * 86400)
    await home.do("light.turn_on", "light.roof")
    await home.house.restart_home_assistant()
    if not removed:  # it may only be packed away, until the user says otherwise
        assert not home.offers()
        await home.hass.config_entries.async_set_disabled_by(
            entry.entry_id, ConfigEntryDisabler.USER
        )
    await home.fix()
    await home.do("pixelwire.set_look", "light.roof", preset="Split")
    assert (new.pixels("roof"), home.offers()) == ([RED] * 4 + [BLUE] * 4, [])


@pytest.fixture
def stored_by_0_3_0(hass_storage):
    sample = Path(__file__).with_name("released") / "storage/copies-1.json"
    hass_storage[KEY] = json.loads(sample.read_text())


async def test_a_stored_copy_restores(stored_by_0_3_0, house, issue_registry, hass_storage):  # noqa: F811
    home = Home(house, issue_registry, hass_storage)
    await home.fix()
    assert home.presets() == ["Glow", "Split"]


@pytest.mark.parametrize("expected_warnings", [["the data is"]])
async def test_presets_are_exported_and_imported_on_a_strip_of_another_kind(home):
    async def ask(action, light, **fields):
        data = {"entity_id": light, **fields}
        answer = await home.hass.services.async_call(
            "pixelwire", action, data, blocking=True, return_response=True
        )
        await home.wait()
        return answer

    exported = await ask("export_presets", "light.eaves_far", playlists="Both")
    assert [each["name"] for each in exported["light.eaves"]["palettes"]] == ["Ember"]
    for content in (exported, exported["light.eaves"], json.dumps(exported["light.eaves"])):
        names = await ask("import_presets", "light.shelf", content=content)
        assert names["light.shelf"]["presets"] == {"Glow": "Glow", "Split": "Split"}
    await home.do("pixelwire.set_look", "light.shelf", preset="Split")
    assert home.house.pixels("shelf") == [(*RED, 0)] * 2 + [(*BLUE, 0)] * 2

    for content, said in [
        ({"on": True, "bri": 9}, "not an export of Pixelwire"),
        (exported["light.eaves"] | {"palettes": 7}, "damaged, so nothing was changed: palettes"),
        (" " * (17 << 20), "too large. The most is 16 MiB"),
    ]:
        with pytest.raises(ServiceValidationError, match=said):
            await ask("import_presets", "light.desk", content=content)
    assert home.presets("desk") == []

    steps = re.search(r"```yaml\n(- action: pixelwire.export_presets[^`]*)```", MANUAL)[1].replace(
        "desk", "eaves"
    )
    script = cv.SCRIPT_SCHEMA(yaml.safe_load(steps.replace("sign", "desk")))
    await Script(home.hass, script, "copy", "script").async_run(context=Context())
    await home.wait()
    assert home.presets("desk") == ["Glow", "Split"]

    await home.house.join()
    assert (await ask("export_presets", "light.room")).keys() == {"light.desk", "light.eaves"}
