"""What the user asked for. Pure functions on frozen state: no I/O and no pixels.

A strip is divided into zones: each segment, and the pixels that are in no segment. Each zone has a
`Look`. A light is what a command is sent to: a segment's light is its one zone, and the strip's
light is the group of them all. An `Offer` holds what can't change by command, such as the effects.

A change has two steps. `commands` and `events` work out the new looks, which say where each zone
is heading. `transitions` then works out what is under way to get there: fades and effect clocks.
So the state and the time are all that a frame depends on. Times are of the monotonic clock, in
seconds, unless they are called Unix time.

Read `look` and `state`, then `commands.obey`, which has a command's way from top to bottom.

A new key of a look is a field of `Look` and a row in `description.FIELDS`. The state file, presets,
scenes and `Mixed` then have it. For a command to set it, add it to `payloads.KNOBS`.
"""
