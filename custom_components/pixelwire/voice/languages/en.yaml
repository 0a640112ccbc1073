# What Assist understands and answers in English. Every language's file has these keys.
#
# A list is written with commas between, and in Home Assistant's template syntax: (a|b) is either,
# and [a] may be left out. Case, accents and punctuation don't count. A phrase with ^ before it has
# its role only at the start of a sentence. The longest phrase that fits is taken.
#
# A sentence is understood only if all its words are here, or are names.

words:
  # These make a sentence someone else's, even where they are like the name of an effect.
  foreign: >-
    effect (color|colour), (color|colour) of the effect, temperature, kelvin, not, never, volume,
    song, music, sound[s], why, toggle, brighten, brighter, dimmer, darker, lighten, warm[er],
    cool[er], cold, fade, blink, flash, save, delete, night light, on (slowly|quickly|fast),
    what('s| is) (a|an), side effect[s],
    (random|different|other|another|new|next|any) (color|colour)

  # Times. Those under `later` can't be kept, so a sentence with one is refused.
  later: >-
    later, soon, tomorrow, when, once, if, until, till, in a (while|moment),
    at (sunset|sunrise|sundown|dawn|dusk|daybreak|bedtime|the weekend),
    (before|after) (sunset|sunrise|dark|midnight|dinner), this weekend,
    every (day|morning|afternoon|evening|night|weekend),
    [on|every] (mon|tues|wednes|thurs|fri|satur|sun)day[s]
  timer: "[sleep|off] timer[s], countdown"
  how_long: >-
    how (long|much longer) [until|till|before],
    how (much time|long|many minutes) [is|are] (left|remaining), how much time [until|before],
    ^(when|[at] what time) (does|will|is)
  # Before and after a time of day.
  at: at
  oclock: o'clock, oclock

  # The kinds of look
  effect: >-
    [light|lighting] (effect|animation)[s], affect[s], pattern[s], light show, fx, flashing,
    blinking, animating
  palette: >-
    [color|colour] (palette|pallet|palate|pallette|scheme|theme)[s], colors, colours, tones,
    shades of, hues
  preset: preset[s], pre set[s]
  playlist: playlist[s], play list[s]

  # Which lights
  light: light[s], lighting, lamp[s]
  strip: "[led|light] strip[s], lightstrip[s], led[s], led light[s]"
  all: all, every, everywhere, both, whole house
  here: here, this room

  # Verbs that matter
  start: >-
    (turn|switch) on, on in, activate, enable, start [up], launch, fire up, light up, kick off,
    turning on, starting, begin, trigger
  play: play[ing], showing, running, doing, displaying, using, set to
  put: put, add, putting
  change: change, switch, swap, changing, switching, move on
  stop: >-
    stop, end, cancel, quit, kill, clear, remove, get rid of, halt, enough [of|with], no more,
    without, none, stopping, lose, ditch, finish
  "off": >-
    off, no, disable, deactivate, shut (off|down), turn out,
    (turns|goes|switches|shuts|go) (off|out)
  pause: pause, freeze, pausing, hold still
  resume: resume, unpause, unfreeze, continue, carry on [with]
  normal: >-
    normal, usual, regular, default, standard, original, reset, plain [color|colour], static,
    solid [color|colour], steady, ordinary, the way it was, how it was
  next: >-
    next, another, other, different, new, something (else|different|new), skip, following, advance,
    forward
  previous: previous, last, one before, (back|go back) (one|an)
  random: >-
    random[ly], randomize, randomise, any, shuffle, something [fun|nice|cool|pretty], anything,
    whatever, you (choose|pick), your choice
  surprise: surprise [me|us], dealer's choice
  ask: what, which, how, tell me, name of, called, is there
  # These open a question whose answer is yes or no.
  whether: "^is, ^are, ^does, ^isn't"
  what_shows: what('s| is) on, (what|which) (mode|look)
  is: is, are, does, do you know, has, was, it's, will
  # What a light does. Nobody gives an order with these.
  shows: shows, runs, plays, displays, burning

  # Controls, and amounts of them
  speed: speed, pace, tempo, rate
  intensity: intensity, strength
  brightness: brightness
  faster: faster, quicker, accelerate, hurry, speedier
  slower: slower, decelerate
  fastest: fastest, as fast as (possible|it (goes|can))
  slowest: slowest, as slow as (possible|it (goes|can))
  stronger: stronger, intensify, wilder, busier, livelier, bolder
  weaker: weaker, subtler, gentler, softer, calmer, milder
  fast: fast, quick[ly], rapid[ly], frantic, hectic
  slow: slow[ly]
  strong: strong, intense, intensive, wild, dramatic, busy, harsh, lively
  weak: weak, subtle, gentle, soft, calm, mild, tone
  # A word that is here as well as above means intensity only beside an effect.
  bright: bright, strong[er], harsh
  dim: dim[med], soft[er], gentle[r], weak[er]
  up: up, increase, raise, boost, higher
  down: down, decrease, reduce, lower, drop
  more: more
  less: less
  too: too, not (so|as|that|quite so)
  percent: "%, percent, per cent"

  # Small words
  to: to, into, like, as
  from: from
  instead: instead of, rather than, in place of
  after: in, after
  and: and, &, +, then, but, plus
  filler: >-
    the, a, an, my, our, your, some, this, that, those, these, it, its, s, of, on, onto, at, by,
    for, with, over, across, along, around, me, us, i, we, you, set, said, sat, make, turn, give,
    show, display, run, do, go, going, move, moving, get, have, let, use, try, pick, choose, select,
    load, apply, recall, restore, bring, take, throw, pop, stick, crank, bump, dial, ramp, adjust,
    return, see, look, looking, be, become, glow, shine, mode, style, scene, setting, level, value,
    vibe[s], color, colour, colored, coloured, one, bit, little, tad, touch, notch, lot, much, way,
    even, slightly, somewhat, very, really, super, nice, lovely, pretty, cozy, cosy, again, back,
    now, right now, current[ly], at the moment, active, selected, instead, also, whole, entire,
    side, should, want, need, time, out, all the way, about, flickering, crackling, making, turning,
    giving, stuff, thing, themed, floor, area, room, there, them, their, got, keep, slap, chuck,
    cue, fill, paint, flip, knock, push, decorate, send, simulate, imitate, act, feel, resemble,
    appear, colorful, colourful, beautiful, relaxing, soothing, fun, good, kind of, sort of, type,
    named, saved, favorite, favourite, smidge, tiny, far, quite, points, needs,
    stay[s|ing]
  polite: >-
    please, thanks, thank you, kindly, just, hey, hi, ok, okay, so, well, um, uh, oh, maybe,
    for (me|us), (can|could|would|will) (you|i|we), (may|shall) (i|we),
    (i|we)('d| would) (like|love) [to], (i|we) want to, (how|what) about, let's, go ahead and,
    is it possible to, do you think you could, would you mind, it's time for, i feel like,
    i'm in the mood for, yo, alright, actually, cheers, if you (can|would|could), if you don't mind,
    any chance of, i fancy, i wanna, i'll have, gimme, why not, why don't (you|we),
    would you be so kind as to

# Beside the numbers themselves, in digits or words.
numbers:
  0: min, minimum, lowest, all the way down
  0.5: and a half, point five
  25: quarter, low
  50: half, halfway, medium
  75: three quarters, high
  100: hundred, full, max, maximum, top, highest, all the way up

seconds:
  1: second[s], sec[s]
  60: minute[s], min[s]
  900: quarter[s] [of an] hour
  1800: half [an] hour
  3600: hour[s]
  5400: hour and a half, one and a half hours

hours:
  0: midnight
  12: noon, midday

# Each part of the day is twelve hours long, and starts at this hour.
day_parts:
  0: am, a m, (in the|this) morning
  12: pm, p m, (in the|this) (afternoon|evening)
  17: tonight, at night

# Whether a colour stands before its noun.
color_first: true

# By their names in CSS. A colour stays Home Assistant's, unless it is said with an effect.
colors:
  white: white, warm white, cool white, cold white
  black: black
  red: red
  orange: orange, amber
  yellow: yellow
  green: green, emerald
  blue: blue
  purple: purple, violet
  brown: brown
  pink: pink, rose
  turquoise: turquoise, cyan, teal
  magenta: magenta
  gold: gold, golden
  lavender: lavender
  peachpuff: peach

# Home Assistant's names for shades of white that are effects too, with the word before them.
whites: "[to] candle light"

# Names of effects that are also things in a house. Other languages add their own words to these.
things: >-
  television, tv, fireplace, fire, log fire, hearth, candle[s], torch, curtains, scanner, radar,
  sonar, lava lamp, fairy lights, christmas [lights], string lights, holiday lights, party lights,
  pond, waterfall, water, siren, beacon, marquee, equalizer, matrix, theater, traffic, tunnel,
  wake up light, listening, speaking, talking, thinking, loading, sweep, scan, wipe

# What a name may end in, alone or as the first part of a compound word.
endings: [s, es]

# Regular expressions that turn spellings into sounds, in this order.
sounds:
  ph: f
  (?<=[aeiou])gh|(?<![cst])h: ""
  c(?=[eiy])|z: s
  ck|q|c(?!h): k
  x: ks
  "[aeiouy]+": a

# More ways to say a name. Those that are shown are in translations/<language>.json, and an
# effect's English aliases come from the agent.
effects:
  Candle: candle flame[s]
  Color Loop: >-
    colour (loop|cycle|fade|changing), (color|colour) (cycling|change),
    cycle [through] [the] (colors|colours)
  Disco: disco lights
  Fireplace: open fire, fireplace fire
  Fireworks: firework
  Police: cop (lights|car)
  Ocean: sea waves
  Thunderstorm: thunder and lightning, lightning storm
  Twinkle: twinkling (lights|stars), twinkly
palettes:
  Autumn: fall, autumnal
  Christmas: xmas, festive
  Fire: fiery, flame
  Ice: icy, winter
  Ocean: sea
  Dusk: sunset

# For speech to text that hears only listed sentences. {light} is a light or an area.
fixed_sentences:
  - "(set|change|switch) [the] {light} effect to {effect}"
  - "(set|change|switch) [the] {light} to [the] {effect} effect"
  - "(start|run|show|play) [the] {effect} effect (on|in) [the] {light}"
  - "(set|change|switch) [the] {light} preset to {preset}"
  - "(set|change|switch) [the] {light} palette to {palette}"
  - "make [the] ({light} [effect]|effect [(on|in) [the] {light}]) [a bit] (faster|slower)"
  - "(speed up|slow down) [the] ({light} [effect]|effect [(on|in) [the] {light}])"
  - "(stop|turn off) [the] ({light} effect|effect [(on|in) [the] {light}])"

answers:
  and: "{first} and {last}"
  or: "{first} or {last}"
  set: Set {lights} to {look}
  is_set: "{lights} is set to {look}"
  speed: speed {level}
  intensity: intensity {level}
  brightness: "{level}% brightness"
  stopped: Stopped the effect on {lights}
  paused: Paused the effect on {lights}
  resumed: The effect on {lights} moves again
  speed_up: Made the effect on {lights} faster
  speed_down: Made the effect on {lights} slower
  intensity_up: Made the effect on {lights} more intense
  intensity_down: Made the effect on {lights} less intense
  no_speed_up: The effect on {lights} can't go any faster
  no_speed_down: The effect on {lights} can't go any slower
  no_intensity_up: The effect on {lights} can't be more intense
  no_intensity_down: The effect on {lights} can't be less intense
  off_after: "{lights} will turn off in {time}"
  no_timer: There is no timer on {lights}
  timer_cancelled: Cancelled the timer on {lights}
  off_already: "{lights} is off already, so I set no timer"
  not_later: I can only turn {lights} off at a time of day, or after so many minutes. I changed nothing
  agent_too_old: The agent of {lights} is too old for that
  no_color: "{name} can't be {color}, so I changed nothing"
  unused: You won't see {look} until an effect uses it
  hour: "{count} hour"
  hours: "{count} hours"
  minute: "{count} minute"
  minutes: "{count} minutes"
  second: "{count} second"
  seconds: "{count} seconds"
  no_effect: There is no effect called {name} on {lights}
  no_palette: There is no palette called {name} on {lights}
  no_preset: There is no preset called {name} on {lights}
  no_playlist: There is no playlist called {name} on {lights}
  no_other: There is no other to choose on {lights}
  no_effect_running: No effect is running on {lights}
  not_running: "{name} is not running on {lights}"
  which_look: That could be {names}, so I changed nothing
  which_light: Say which light you mean
  which_area: More than one light has that name. Say its area too
  unclear: Sorry, I didn't understand how to set {lights}
  unavailable: I can't reach {lights}
  forbidden: Sorry, you may not control that light
  failed: Sorry, something went wrong in Pixelwire
