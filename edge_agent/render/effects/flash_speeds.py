"""The speed from which a built-in effect can flash more than three times a second.

Each has two rows, for its own palette and for the harshest of the others, and each row has the
speed at intensity 0, 50 and 100. `tests/agent/render/test_flash_speeds.py` measures them.
"""

from edge_agent.render.effects import EFFECTS, Effect

Rows = tuple[tuple[int, int, int], tuple[int, int, int]]
NEVER = 101

FLASH_SPEEDS: dict[str, Rows] = {
    "Candle": ((101, 73, 57), (77, 34, 16)),
    "Fireplace": ((62, 56, 46), (62, 38, 28)),
    "Torch": ((66, 64, 55), (54, 34, 34)),
    "Heartbeat": ((69, 69, 68), (69, 69, 68)),
    "Shimmer": ((101, 101, 91), (101, 101, 91)),
    "Ocean": ((101, 101, 101), (70, 36, 59)),
    "Shoreline": ((101, 101, 101), (95, 80, 50)),
    "Waterfall": ((85, 67, 65), (41, 13, 16)),
    "Raindrops": ((101, 82, 82), (38, 28, 20)),
    "Clouds": ((101, 101, 101), (101, 88, 95)),
    "Thunderstorm": ((101, 101, 95), (101, 87, 47)),
    "Starry Night": ((87, 87, 86), (0, 0, 0)),
    "Woodland": ((101, 101, 101), (46, 57, 72)),
    "Marble": ((101, 101, 101), (101, 101, 97)),
    "Kaleidoscope": ((101, 92, 74), (101, 49, 51)),
    "Comet": ((61, 101, 101), (61, 101, 101)),
    "Meteor Shower": ((101, 85, 85), (79, 41, 40)),
    "Scanner": ((69, 94, 94), (69, 94, 94)),
    "Chase": ((51, 76, 62), (51, 76, 62)),
    "Marquee": ((71, 74, 74), (71, 74, 74)),
    "Curtains": ((75, 101, 101), (75, 101, 101)),
    "Stacking": ((95, 87, 82), (95, 85, 79)),
    "Bouncing Balls": ((101, 74, 72), (84, 63, 50)),
    "Pendulums": ((101, 66, 40), (101, 55, 38)),
    "Traffic": ((99, 85, 60), (99, 83, 60)),
    "Fireworks": ((101, 86, 82), (101, 86, 76)),
    "Confetti": ((101, 74, 64), (101, 69, 64)),
    "Glitter": ((101, 87, 45), (101, 87, 45)),
    "Candy Cane": ((85, 67, 85), (85, 67, 76)),
    "Champagne": ((101, 83, 71), (41, 34, 16)),
    "Sparkler": ((101, 86, 53), (32, 41, 13)),
    "Disco": ((63, 61, 61), (63, 61, 61)),
    "Strobe": ((62, 63, 63), (62, 63, 63)),
    "Thinking": ((53, 79, 91), (53, 79, 91)),
    "Speaking": ((55, 55, 55), (55, 55, 55)),
    "Beacon": ((72, 89, 101), (72, 89, 101)),
    "Orbit": ((86, 88, 101), (58, 71, 89)),
    "Police": ((87, 87, 88), (64, 63, 64)),
    "Bonfire": ((83, 79, 78), (83, 75, 61)),
    "Rolling Waves": ((101, 101, 101), (101, 82, 46)),
    "Pond": ((101, 101, 101), (80, 49, 45)),
    "Starfield": ((89, 90, 83), (86, 82, 77)),
    "Beating Heart": ((66, 66, 66), (66, 66, 66)),
    "Blobs": ((101, 101, 101), (73, 78, 92)),
    "Tunnel": ((101, 101, 101), (95, 95, 95)),
    "Equalizer": ((87, 86, 80), (87, 86, 79)),
}


def flash_speeds(effect: Effect) -> Rows | None:
    """None for a user's own effect, which nothing has measured."""
    return FLASH_SPEEDS.get(effect.name) if EFFECTS.get(effect.name) is effect else None
