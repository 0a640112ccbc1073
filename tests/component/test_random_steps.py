"""A house takes seeded random steps, with real agents. Three things hold throughout.

A scene restores its pixels. A command's result doesn't depend on earlier looks. And the members of
a joined light end up showing its look. A failure lists the steps that led to it.
"""

# ruff: noqa: F811

import json
import random
from dataclasses import dataclass

import pytest
from homeassistant.setup import async_setup_component

from tests.component.house import SEGMENTS, fresh_strip, house  # noqa: F401
from tests.component.real_agent import RealAgent

STEPS = 60
# Few values, so that looks often share their brightness, colour and effect.
COLORS = [(255, 0, 0), (0, 0, 255), (255, 160, 0)]
EFFECTS = ["off", "Rainbow", "Gradient", "Comet", "Marble"]
LAYOUTS = [
    SEGMENTS,
    [SEGMENTS[0], {"name": "Right", "start": 8, "pixels": 3}],
    [SEGMENTS[0] | {"pixels": 4}, {"name": "Middle", "start": 4, "pixels": 2}, SEGMENTS[1]],
]
STRIPS_OF = {
    "desk": ["desk"],
    "desk_left": ["desk"],
    "desk_right": ["desk"],
    "shelf": ["shelf"],
    "eaves": ["eaves"],
    "room": ["desk", "eaves"],
    "group": ["shelf", "eaves"],
}


@pytest.fixture
def expected_warnings():
    return ["not currently available"]


@dataclass
class Scene:
    entities: dict
    pictures: dict  # by light, of those that were there
    shape: tuple


class Walk:
    def __init__(self, house, room, seed):
        self.house, self.room, self.dice = house, room, random.Random(seed)
        self.layout, self.order, self.flipped = 0, ["desk", "eaves"], []
        self.scenes, self.log = [], []
        self.joined = None  # Room's effect, while no member has had a command of its own since

    def agent(self, strip):
        return self.house.porch if strip == "eaves" else self.house.study

    def is_there(self, light, enough=all):
        return enough(self.agent(strip).online for strip in STRIPS_OF[light])

    def pick(self, lights=STRIPS_OF):
        return self.dice.choice([each for each in lights if self.is_there(each, any)])

    def picture(self, light):
        pixels = [each for strip in STRIPS_OF[light] for each in self.agent(strip).picture(strip)]
        for segment in LAYOUTS[self.layout]:
            if light == f"desk_{segment['name'].lower()}":
                return pixels[segment["start"] :][: segment["pixels"]]
        return pixels

    @property
    def shape(self):
        return self.layout, tuple(self.order), tuple(self.flipped)

    async def do(self, action, light, **fields):
        self.log.append((action, light, fields))
        if light not in ("room", "shelf"):
            self.joined = None
        await self.house.do(action, f"light.{light}", **fields)

    async def adjust(self):
        choose = self.dice.choice
        action, fields = choose(
            [
                ("light.turn_on", {}),
                ("light.turn_off", {}),
                ("light.turn_on", {"brightness": choose([60, 255])}),
                ("light.turn_on", {"rgb_color": choose(COLORS)}),
                ("light.turn_on", {"color_temp_kelvin": 4000}),
                ("pixelwire.set_look", {"speed": choose([15, 80])}),
                ("pixelwire.set_look", {"palette": choose(["Ocean", "Default"])}),
                ("pixelwire.set_look", {"gap": choose([0, 2]), "size": choose([1, 2])}),
                ("pixelwire.set_look", {"background": choose(["none", "2700K"])}),
            ]
        )
        await self.do(action, choose(["room", self.pick()]), **fields)

    async def paint(self):
        ranges = [{"start": self.dice.randrange(2), "colors": self.dice.sample(COLORS, 2)}]
        light = self.pick()
        await self.do("pixelwire.paint", light, ranges=ranges, clear=self.dice.random() < 0.5)
        self.joined = None if light == "room" else self.joined

    async def name_a_ready_look(self):
        looks = {"Classic Bulbs": "off", "Classic Christmas": "Pattern", "Soft Twinkle": "Twinkle"}
        light, name = self.dice.choice(["room", self.pick()]), self.dice.choice(list(looks))
        await self.do("pixelwire.set_look", light, preset=name, brightness=255)
        self.joined = looks[name] if light == "room" else self.joined

    async def name_a_look(self):
        choose = self.dice.choice
        light, color = choose(["room", self.pick(), self.pick()]), choose(COLORS)
        fields = {"effect": choose(EFFECTS), "brightness": choose([60, 255])}
        await self.do("light.turn_on", light, rgb_color=color, **fields)
        if light == "room":
            self.joined = fields["effect"]
        elif light in ("desk", "eaves"):
            knobs = {"speed": choose([15, 80]), "palette": choose(["Ocean", "Default"])}
            knobs |= {"size": 1, "gap": choose([0, 1]), "background": "none"}
            await self.do("pixelwire.set_look", light, **knobs)
            command = {"state": "ON", "color": color, **fields, **knobs}
            shown = self.picture(light)
            assert shown == fresh_strip(len(shown), command, RealAgent.picture)

    async def save_scene(self):
        lights = [each for each in STRIPS_OF if self.is_there(each) and each != "group"]
        lights = self.dice.sample(lights, self.dice.randint(1, min(4, len(lights))))
        states = (self.house.hass.states.get(f"light.{each}") for each in lights)
        entities = {each.entity_id: {**each.attributes, "state": each.state} for each in states}
        pictures = {each: self.picture(each) for each in lights}
        self.scenes.append(Scene(json.loads(json.dumps(entities)), pictures, self.shape))
        self.log.append(("save scene", len(self.scenes) - 1, lights))

    async def recall_scene(self):
        usable = [s for s in self.scenes if all(self.is_there(each, any) for each in s.pictures)]
        if not usable:
            return
        scene, self.joined = self.dice.choice(usable), None
        self.log.append(("recall scene", self.scenes.index(scene)))
        await self.house.do("scene.apply", entities=scene.entities)
        # A scene's pixels are those of the segments and the order that it was saved with.
        for light, picture in scene.pictures.items() if scene.shape == self.shape else ():
            if self.is_there(light):
                assert self.picture(light) == picture, light

    async def change_segments(self):
        if self.is_there("desk"):
            self.layout = self.dice.randrange(len(LAYOUTS))
            self.log.append(("segments", self.layout))
            before, was = self.picture("desk"), self.house.report("desk")["effect"]
            settings = {"segments": LAYOUTS[self.layout]}
            await self.house.do("pixelwire.configure", "light.desk", settings=settings)
            assert was == "Mixed" or self.picture("desk") == before

    async def reconfigure(self):
        self.order, self.flipped = self.dice.choice(
            [(["desk", "eaves"], []), (["eaves", "desk"], ["desk"])]
        )
        self.log.append(("reconfigure", self.order))
        lights, flipped = ([f"light.{n}" for n in each] for each in (self.order, self.flipped))
        await self.house.join(self.room, lights=lights, flipped=flipped)

    async def restart(self):
        agent = self.dice.choice([None, *(each for each in self.house.agents if each.online)])
        self.log.append(("restart", agent.id if agent else "Home Assistant"))
        if not agent:
            return await self.house.restart_home_assistant()
        before = {each["name"]: agent.picture(each["name"].lower()) for each in agent.strips}
        agent.stop()
        await self.house.wait()
        agent.start()
        await self.house.wait()
        assert {name: agent.picture(name.lower()) for name in before} == before
        return None

    async def leave_or_return(self):
        if away := [each for each in self.house.agents if not each.online]:
            self.log.append(("return", away[0].id))
            away[0].start()
        else:
            agent = self.dice.choice(self.house.agents)
            self.log.append(("leave", agent.id))
            self.dice.choice([agent.stop, agent.disconnect])()
        await self.house.wait()

    def check_members(self):
        if self.joined is None or not self.is_there("room"):
            return
        desk, eaves = map(self.house.report, ("desk", "eaves"))
        states = [self.agent(each)._agent._strips[each].state for each in self.order]
        looks = [look for state in states for look in state.looks.values()]
        if self.joined == "off" and len({look.gap and look.spacing for look in looks}) > 1:
            # A plain colour leaves each part its own gaps.
            assert self.house.hass.states.get("light.room").attributes["effect"] in ("Mixed", None)
            return
        assert desk["effect"] == eaves["effect"]
        assert desk["effect"] in (self.joined, "off")  # a colour may have ended it
        shown = [
            pixel
            for strip in self.order
            for pixel in self.house.pixels(strip)[:: -1 if strip in self.flipped else 1]
        ]
        is_plain = desk["effect"] == "off" and not desk["gap"]
        assert shown == ([shown[0]] * 20 if is_plain else self.house.as_one())

    async def run(self):
        weights = {
            self.adjust: 6,
            self.name_a_look: 5,
            self.name_a_ready_look: 2,
            self.paint: 1,
            self.save_scene: 2,
            self.recall_scene: 4,
            self.change_segments: 1,
            self.reconfigure: 0.5,
            self.restart: 1,
            self.leave_or_return: 2,
        }
        for step in self.dice.choices(list(weights), list(weights.values()), k=STEPS):
            try:
                await step()
                self.check_members()
            except Exception as error:
                error.add_note("\n".join(map(str, self.log)))
                raise


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 100))]
)
async def test_scenes_commands_and_members_hold_through_random_steps(house, add_group, seed):
    await async_setup_component(house.hass, "scene", {})
    room = (await house.join())["result"]
    await add_group("Group", "light.shelf", "light.eaves")
    await Walk(house, room, seed).run()
