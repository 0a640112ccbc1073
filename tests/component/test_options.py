"""The entry's Configure dialog: what each form sends, and where a refusal shows."""

import json
import re
import sys
from base64 import b64decode
from pathlib import Path

import pytest
from aiohttp import FormData
from homeassistant.setup import async_setup_component

from custom_components.pixelwire import options
from tests.component.fake_agent import strip

TEXTS = json.loads((Path(options.__file__).parents[1] / "translations/en.json").read_text())
RUN = {"reverse": False, "mirror": False, "ring": False}
LEFT = {"id": "left", "name": "Left", "start": 0, "pixels": 20, **RUN}
RIGHT = {"id": "right", "name": "Right", "start": 30, "pixels": 30, **RUN}
USUAL = RUN | {"order": "GRB", "group": 1, "skip": 0, "segments": [], "gamma": 2.2}
USUAL |= {"white_balance": [255] * 3, "white_kelvin": 4500, "transition": 0.4, "power_on": "on"}
WIRING = {"width": 2, "height": 2, "start": "top-left", "direction": "rows", "serpentine": True}
NO_PANELS = {"start": "top-left", "direction": "rows", "serpentine": False}
NOTE = "The map is <b>: 4 pixels."


@pytest.fixture
def strips():
    desk = USUAL | {"name": "Desk", "pixels": 60, "skip": ["0-0", "5-7"], "segments": [LEFT, RIGHT]}
    return [
        strip("Desk", settings=desk, edited=["pixels", "name"]),
        strip("Warm", settings=USUAL | {"name": "Warm", "pixels": 60, "order": "GRBW"}),
        strip("Panel", size=(2, 2), settings=USUAL | {"name": "P", "matrix": WIRING, "skip": 1}),
        strip("Tree", size=(2, 2), settings=USUAL | {"name": "Tree", "map": {}}, map_note=NOTE),
        strip("Stairs"),
    ]


class Dialog:
    """Also checks that all that it shows has a text, and that each text has its words."""

    def __init__(self, hass, entry, agent):
        self.flows, self._entry, self._agent = hass.config_entries.options, entry, agent

    async def open(self, strip_id=None, *choices):
        self._show(await self.flows.async_init(self._entry.entry_id))
        if strip_id:
            await self.submit(strip=strip_id)
        await self.choose(*choices)

    async def choose(self, *choices):
        for choice in choices:
            await self.submit(next_step_id=choice)

    async def submit(self, **values):
        self._show(await self.flows.async_configure(self.shown["flow_id"], values))

    @property
    def values(self):
        """What the fields hold, which a browser would send."""
        return {
            str(key): key.description["suggested_value"] if key.description else key.default()
            for key in self.shown["data_schema"].schema
            if (key.description or callable(key.default)) and key != "back"
        }

    @property
    def refusal(self):
        (field,) = self.shown["errors"]
        sentence = TEXTS["options"]["error"][self.shown["errors"][field]]
        return field, sentence.format(**self.shown["description_placeholders"])

    def sent(self):
        """The actions since the last look: the settings, a pattern's name, or the whole."""
        actions, self._agent.actions = self._agent.actions, []
        return [each.get("pattern") or each.get("settings") or each for _, each in actions]

    def _show(self, shown):
        self.shown, self.step = shown, shown.get("step_id") or shown.get("reason")
        if shown["type"] == "create_entry":
            return
        texts = TEXTS["options"]["abort" if shown["type"] == "abort" else "step"][self.step]
        if shown["type"] == "menu":
            assert set(shown["menu_options"]) <= texts["menu_options"].keys()
        elif shown["type"] == "form":
            named = {*texts["data"], *texts.get("sections", ())}
            assert set(map(str, shown["data_schema"].schema)) <= named
        words = shown.get("description_placeholders") or {}
        assert set(re.findall(r"{(\w+)}", str(texts))) <= words.keys()


@pytest.fixture
def dialog(hass, entry, new_agent):
    return Dialog(hass, entry, new_agent)


@pytest.fixture
async def upload(hass, entry, hass_client, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert await async_setup_component(hass, "file_upload", {})
    client = await hass_client()

    async def upload(data):
        form = FormData()
        form.add_field("file", data, filename="mine.csv")
        return (await (await client.post("/api/file_upload", data=form)).json())["file_id"]

    return upload


async def test_it_says_why_nothing_can_be_changed(hass, entry, agent, settle):
    dialog = Dialog(hass, entry, agent)

    async def reason():
        await settle()
        await dialog.open()
        return dialog.step

    assert await reason() == "agent_too_old"
    agent.features, agent.strips = ["configure"], agent.strips[-1:]
    agent.start()
    assert await reason() == "locked"
    agent.stop()
    assert await reason() == "offline"
    agent.publish("info", {"protocol": 2})
    assert await reason() == "protocol_mismatch"
    await hass.config_entries.async_unload(entry.entry_id)
    assert await reason() == "not_loaded"


async def test_choosing_a_strip(dialog, new_agent, settle):
    await dialog.open("stairs")
    assert dialog.shown["errors"] == {"strip": "locked"}
    await dialog.submit(strip="warm")
    assert "reset" not in dialog.shown["menu_options"]
    new_agent.strips = new_agent.strips[:1]
    new_agent.start()
    await settle()
    await dialog.choose("shape")
    assert dialog.step == "strip_gone"
    await dialog.open()  # with one strip there is nothing to choose
    await dialog.choose("done")
    assert (dialog.shown["type"], dialog.sent()) == ("create_entry", [])


async def test_only_what_the_user_changed_is_sent(dialog, new_agent, settle):
    await dialog.open("desk", "shape")
    assert dialog.values["skip"] == "0, 5-7"
    await dialog.submit(**dialog.values)
    assert (dialog.step, dialog.sent()) == ("strip", [])

    await dialog.choose("shape")
    new_agent.strips[0]["info"]["settings"]["name"] = "Renamed meanwhile"
    new_agent.start()
    await settle()
    await dialog.submit(**dialog.values | {"pixels": 90.0, "skip": "1 - 2,9"})
    await dialog.choose("shape")
    await dialog.submit()  # an emptied field is left out
    await dialog.choose("color")
    assert "white_kelvin" not in dialog.values
    await dialog.submit(gamma=1.8)
    await dialog.choose("reset")
    await dialog.submit(keys=["pixels"])
    assert json.dumps(dialog.sent()) == json.dumps(
        [{"pixels": 90, "skip": ["1-2", "9"]}, {"skip": []}, {"gamma": 1.8}, {"pixels": None}]
    )


async def test_a_refusal_stands_beside_its_field_and_the_input_stays(dialog, new_agent, settle):
    await dialog.open("desk", "shape")
    late = {"segment": '"<b>"', "end": 59, "final": 39}
    for refusal, expected in [
        (("fraction", ["settings", "group"], {}), ("group", "Give a whole number.")),
        (
            ("segment_past_end", ["settings", "segments", 1], late),
            ("pixels", 'The segment "<b>" would reach pixel 59, but the last pixel would be 39.'),
        ),
        (
            ("no_white", [], {}),
            ("pixels", "This strip has no white LED. Give only red, green and blue."),
        ),
        (
            "settings.group: old",
            ("pixels", "The Pixelwire agent study refused: settings.group: old"),
        ),
    ]:
        new_agent.refusal = refusal
        await dialog.submit(**dialog.values | {"pixels": 40})
        assert (dialog.refusal, dialog.values["pixels"]) == (expected, 40)
    new_agent.stop()
    await settle()
    await dialog.submit(**dialog.values)
    assert dialog.refusal[0] == "base"
    assert "offline" in dialog.refusal[1]
    new_agent.refusal = None
    new_agent.start()
    await settle()
    await dialog.submit(**dialog.values)
    assert (dialog.step, dialog.sent()[-1]) == ("strip", {"pixels": 40})


async def test_segments_are_added_changed_and_deleted(dialog, new_agent):
    await dialog.open("desk", "segments")
    await dialog.submit(segment="new-segment")
    new_agent.refusal = "overlap", ["settings", "segments", 2], {"segment": "B", "other": "A"}
    await dialog.submit(name="Middle", start=5)
    assert dialog.refusal == ("start", "The segments B and A would overlap.")
    new_agent.refusal = None
    await dialog.submit(start=20)
    for change in ({"name": "Links", "ring": True}, {"delete": True}, {}):
        await dialog.choose("segments")
        await dialog.submit(segment="left")
        await dialog.submit(**change)
    assert [each["segments"] for each in dialog.sent()[1:]] == [
        [LEFT, RIGHT, {"name": "Middle", "start": 20, "pixels": 10, **RUN}],  # the gap
        [LEFT | {"name": "Links", "ring": True}, RIGHT],
        [RIGHT],
    ]


async def test_the_ruler_reaches_past_the_end_and_goes_with_the_dialog(dialog, new_agent, settle):
    await dialog.open("desk", "length")
    await dialog.submit(pixels=144)
    whole = {"segments": [], "skip": 0, "group": 1}
    trials = [each["settings"] for _, each in new_agent.actions]
    assert trials == [{"pixels": 600} | whole, {"pixels": 144} | whole]
    new_agent.refusal = "range", ["settings", "pixels"], {"low": 1, "high": 99}
    await dialog.choose("keep_count")
    assert dialog.refusal == ("pixels", "Give a number from 1 to 99.")
    new_agent.refusal = None
    await dialog.submit(pixels=100)
    await dialog.choose("keep_count")
    assert dialog.sent()[-2:] == [{"pixels": 100}, "off"]

    await dialog.choose("length")
    dialog.flows.async_abort(dialog.shown["flow_id"])
    await settle()
    assert dialog.sent() == ["count", "off"]

    new_agent.refusal = "the *pin* can't"
    await dialog.open("desk", "length")
    tried = [each["settings"]["pixels"] for _, each in new_agent.actions if "settings" in each]
    assert tried == [600, 330, 195, 127, 93, 60]
    assert r"\*pin\*" in dialog.shown["description_placeholders"]["cause"]


@pytest.mark.parametrize(
    ("strip_id", "seen", "expected"),
    [
        # Set as GRB, red is the second byte and green the first.
        ("desk", ["red", "green"], []),
        ("desk", ["green", "blue"], [{"order": "BGR"}]),
        ("warm", ["red", "white", "green"], [{"order": "WRGB"}]),
    ],
)
async def test_the_color_order_follows_from_what_is_seen(dialog, strip_id, seen, expected):
    await dialog.open(strip_id, "order", *(f"saw_{each}" for each in seen), "keep_order")
    assert dialog.sent() == [*["red", "green", "blue"][: len(seen)], "red", *expected, "off"]


@pytest.mark.parametrize("leave", [["strip"], ["order", "strip"], []])
async def test_an_order_that_was_not_confirmed_is_only_tried(dialog, new_agent, settle, leave):
    await dialog.open("desk", "order", "saw_green", "saw_blue")
    assert new_agent.actions[-1][1]["settings"] == {"order": "BGR"}
    await dialog.choose(*leave)
    dialog.flows.async_abort(dialog.shown["flow_id"])
    await settle()
    assert {each["action"] for _, each in new_agent.actions} == {"test_pattern"}


async def test_every_form_leads_back_to_the_menu_and_saves_nothing(dialog, new_agent):
    for strip_id, *way in [
        *(["desk", step] for step in ("shape", "color", "reset", "length", "segments")),
        ["warm", "segments"],
        ["desk", "palettes", "upload_palette"],
        *(["tree", "layout", step] for step in ("matrix", "upload_map", "turn_map", "plain")),
    ]:
        await dialog.open(strip_id, *way)
        changed = {"pixels": 0} if "pixels" in dialog.values else {}
        await dialog.submit(back=True, **changed, **({"panels": {}} if "matrix" in way else {}))
        assert dialog.step == "strip"
    assert {each["action"] for _, each in new_agent.actions} == {"test_pattern"}

    await dialog.open("warm", "segments")
    await dialog.submit()
    assert dialog.refusal == ("name", "This can\N{RIGHT SINGLE QUOTATION MARK}t be empty.")


async def test_it_goes_by_the_names_that_the_user_gave(
    dialog, new_agent, settle, device_registry, entity_registry
):
    new_agent.strips[0]["segments"] = ["Left", "Right"]
    new_agent.start()
    await settle()
    device = entity_registry.async_get("light.desk").device_id
    device_registry.async_update_device(device, name_by_user="Office")
    entity_registry.async_update_entity("light.desk_left", name="Window")

    def labels(field):
        return [
            each["label"] for each in dialog.shown["data_schema"].schema[field].config["options"]
        ]

    await dialog.open()
    assert labels("strip")[:2] == ["Office", "Warm"]
    await dialog.open("desk", "segments")
    assert dialog.shown["description_placeholders"]["strip"] == "Office"
    assert labels("segment")[:2] == ["Window (0-19)", "Right (30-59)"]
    await dialog.submit(segment="left")
    await dialog.submit(name="Door")
    await dialog.choose("shape")
    assert dialog.values["name"] == "Office"
    await dialog.submit(**dialog.values | {"name": "Study"})
    assert dialog.sent() == [{"segments": [LEFT | {"name": "Door"}, RIGHT]}, {"name": "Study"}]
    assert device_registry.async_get(device).name_by_user is None
    assert entity_registry.async_get("light.desk_left").name is None


async def test_a_plain_strip_is_offered_its_earlier_length(dialog, new_agent, settle):
    new_agent.strips[3]["info"]["plain_pixels"] = 90
    new_agent.start()
    await settle()
    await dialog.open("tree", "layout", "plain")
    assert dialog.values == {"pixels": 90}


async def test_a_matrix_is_set_drawn_and_ended(dialog, new_agent):
    await dialog.open("panel", "shape")
    assert "pixels" not in dialog.values  # which would end the matrix
    await dialog.submit(skip="0")
    await dialog.choose("layout")
    # Cells of 24: from the middle of the first to that of the second.
    assert "M12.0 12.0L36.0 12.0" in dialog.shown["description_placeholders"]["picture"]
    await dialog.choose("matrix")
    new_agent.refusal = "fraction", ["settings", "matrix", "panels", "width"], {}
    await dialog.submit(width=4, panels={"width": 3, "height": 2})
    assert dialog.refusal == ("panels", "Give a whole number.")
    new_agent.refusal = None
    await dialog.submit(panels={})
    await dialog.choose("plain")
    await dialog.submit()
    panels = NO_PANELS | {"width": 3, "height": 2, "rotate_alternate": False}
    assert dialog.sent() == [
        "layout",
        {"matrix": WIRING | {"width": 4, "panels": panels}},
        {"matrix": WIRING | {"width": 4}},
        "layout",
        {"pixels": 5},  # one is skipped
        "off",
    ]


async def test_a_new_matrix_starts_from_the_pixels_that_are_there(dialog):
    await dialog.open("desk", "layout", "matrix")
    await dialog.submit(panels={})
    assert dialog.sent() == [{"matrix": WIRING | {"width": 10, "height": 6}}]


async def test_a_map_is_uploaded_explained_and_turned(dialog, new_agent, upload):
    await dialog.open("tree", "layout", "upload_map")
    new_agent.refusal = "file_too_large", ["settings", "map", "content"], {}
    new_agent.features.append("parts")
    new_agent.start()
    await dialog.submit(file=(used := await upload(b"1" * 3_000_000)))
    assert dialog.refusal == (
        "file",
        "The file is larger than 1 MiB. Check that it is the right one.",
    )
    assert dialog.values["file"] is None
    assert len(b64decode(dialog.sent()[-1]["map"]["content"]["base64"])) == 1024 * 1024 + 1
    await dialog.submit(file=used)
    assert "Choose it again" in dialog.refusal[1]

    new_agent.refusal = None
    await dialog.submit(file=await upload(b"1,2"), up="minus_y")
    assert dialog.shown["description_placeholders"]["note"] == r"The map is \<b\>\: 4 pixels\."
    for change in ({"up": "x"}, {"pixels": 9}):
        await dialog.choose("turn_map")
        await dialog.submit(**change)
    assert dialog.sent()[::2] == [
        {"map": {"content": {"base64": "MSwy"}, "up": "-y"}},
        {"map": {"up": "x"}},
        {"map": {}, "pixels": 9},
    ]


async def test_a_slow_agent_gets_a_spinner_and_more_time(
    dialog, new_agent, broker, upload, settle, monkeypatch
):
    monkeypatch.setattr(options.dialog, "QUICK_S", 0.1)
    monkeypatch.setattr("custom_components.pixelwire.agent.connection.ANSWER_TIMEOUT_S", 0.05)
    requests = []
    broker.listen(new_agent.topic("light/+/action"), lambda _, raw: requests.append(raw))
    await dialog.open("desk", "layout", "upload_map")
    new_agent.silent = True
    await dialog.submit(file=await upload(b"1,2"))
    assert dialog.shown["type"] == "progress"
    answer = {"request": json.loads(requests[0])["request"], "error": "settings.map: no good"}
    new_agent.publish("result", answer, retain=False)
    await settle()
    shown = await dialog.flows.async_configure(dialog.shown["flow_id"])
    assert (shown["step_id"], shown["errors"]) == ("upload_map", {"file": "refused"})


async def test_palettes_are_uploaded_and_deleted(dialog, new_agent, upload, settle):
    await dialog.open("desk", "palettes")
    assert "delete_palette" not in dialog.shown["menu_options"]
    await dialog.choose("upload_palette")
    new_agent.publish("info", new_agent.info() | {"palettes": [{"name": "Dusk", "saved": True}]})
    await settle()
    await dialog.submit(name="Dusk", file=await upload(b"1,2"))
    await dialog.choose("delete_palette")
    await dialog.submit(name="Dusk")
    assert dialog.sent() == [
        {"action": "save_palette", "name": "Dusk", "content": {"base64": "MSwy"}},
        {"action": "delete_palette", "name": "Dusk"},
    ]


@pytest.mark.parametrize("expected_warnings", [["Carrying on without uploads"]])
async def test_uploads_fail_alone(dialog, upload, monkeypatch, issue_registry):
    monkeypatch.delattr(
        sys.modules["custom_components.pixelwire.actions.uploads"], "process_uploaded_file"
    )
    await dialog.open("desk", "palettes", "upload_palette")
    await dialog.submit(name="Dusk", file=await upload(b"1,2"))
    assert "running without uploads" in dialog.refusal[1]
    assert issue_registry.async_get_issue("pixelwire", "extra_failed:uploads")
    await dialog.open("desk", "color")
    await dialog.submit(gamma=1)
    assert dialog.sent() == [{"gamma": 1}]


async def test_voice_is_switched_off_and_stays_off_when_the_dialog_is_done(dialog, entry):
    await dialog.open("desk", "voice")
    assert dialog.values["voice"] is True
    await dialog.submit(voice=False)
    await dialog.flows.async_configure(dialog.shown["flow_id"], {"next_step_id": "done"})
    assert entry.options == {"voice": False}
