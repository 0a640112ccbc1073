# Dutch, model-translated. en.yaml explains the keys.

words:
  foreign: >-
    [kleur]temperatuur, kelvin, niet, nooit, volume, nummer, muziek, waarom, feller, lichter,
    donkerder, dim[men], warm, koud, knipper[en], opslaan, bewaar, nachtlamp[je], wat is een,
    (andere|nieuwe|volgende|willekeurige) kleur

  later: >-
    later, straks, zo meteen, morgen, overmorgen, wanneer, zodra, totdat,
    (bij|voor|na) zons(op|onder)gang, in het weekend, elke (dag|ochtend|avond),
    (maan|dins|woens|donder|vrij|zater|zon)dag
  timer: "[slaap|uitschakel]timer[s], aftelklok"
  how_long: hoe[ ]lang [duurt het] [nog] [tot|totdat|voordat], hoe laat, ^wanneer gaat
  at: om
  oclock: precies

  effect: "[licht]effect[en|je], animatie[s], patroon, lichtshow, geknipper"
  palette: >-
    [kleuren]palet[ten], pallet, palette, kleur(en|tjes), [kleuren]thema, kleurenschema, tinten
  preset: preset[s], voorinstelling[en], voorkeuze
  playlist: afspeellijst, playlist[s]

  light: licht[en|jes], lamp[en|jes], verlichting
  strip: "[led|led |licht]strip[s], led[s], ledjes"
  all: alle, alles, overal, beide, hele huis
  here: hier, deze (kamer|ruimte)

  start: start[en], activeer, activeren, aan(zetten|doen), inschakelen, aan in
  play: "[af]spelen, speel"
  put: zet[ten], opzetten, gooi
  change: verander[en], wijzig[en], wissel[en]
  stop: >-
    stop[pen] [met], beëindig[en], annuleer, verwijder[en], weg[halen], genoeg, zonder,
    (hou|houd) op met, klaar met, ^haal, stopzetten, ophouden, kappen met
  "off": uit, uit(zetten|doen|schakelen), deactiveer, geen, uitgaat
  pause: pauzeer, pauzeren, [op] pauze, bevries, bevriezen
  resume: hervat[ten], ga (door|verder) met
  normal: >-
    normaal, normale, standaard, gewone, reset[ten], herstel[len], (vaste|effen|één) kleur, effen,
    statisch, zoals (eerst|het was|altijd), oorspronkelijke, gewoon licht
  next: volgend[e], ander[e], nieuw[e], (iets|wat) (anders|nieuws), verder, sla over
  previous: vorig[e], laatste
  random: willekeurig[e], random, iets leuks, doe maar wat, zomaar
  surprise: verras (me|mij|ons), verrassing, me verrassen
  ask: welk[e], ^wat [voor], hoe [hoog|heet], vertel, ^(staat|loopt|draait) er
  whether: "^is, ^zijn, ^staat, ^gaat, ^loopt, ^draait, ^speelt, ^lopen, ^draaien"
  what_shows: welke (modus|stand), wat laat, waarop, wat staat er
  is: is, zijn, staat, heeft, gaat
  shows: speelt, draait, loopt, toont, doet, brandt, te zien

  speed: snelheid, tempo
  # Home Assistant takes "intensiteit" for brightness, which it stays while no effect is running.
  intensity: intensiteit
  brightness: helderheid, felheid, lichtsterkte, lichtintensiteit, intensiteit
  faster: sneller[e], vlugger, versnel[len]
  slower: langzamer[e], trager[e], vertraag, vertragen
  fastest: snelste, zo snel (mogelijk|als het kan)
  slowest: langzaamste, zo (langzaam|traag) mogelijk
  stronger: intenser, intensiever, sterker, heftiger, wilder, drukker
  weaker: zwakker, subtieler, rustiger, zachter, kalmer
  fast: snel[le], vlug
  slow: langzaam, langzame, traag, trage
  strong: intens[e], intensief, sterk[e], heftig[e], druk, wild[e], onrustig, krachtig[e]
  weak: zwak[ke], subtiel[e], rustig[e], zacht[e]
  bright: fel[le], helder[e], sterk[e|er]
  dim: gedimd[e], zacht[e|er], zwak[ke|ker]
  up: verhoog, verhogen, hoger, omhoog, opvoeren, voer, opschroeven
  down: verlaag, verlagen, lager, omlaag, verminder[en], terugschroeven, naar beneden
  more: meer
  less: minder
  too: te, niet zo
  percent: "%, procent"

  to: op, naar, tot, als
  from: van
  instead: in plaats van
  after: over, na
  and: en, &, +, dan
  filler: >-
    de, het, t, een, mijn, m'n, ons, onze, dit, dat, die, deze, er, s, voor, met, in, aan, af, bij,
    om, me, mij, ik, we, je, maak, maken, doe[n], geef, geven, toon, tonen, laat, laten, zien, stel,
    instellen, schakel[en], gebruik[en], kies, kiezen, selecteer, laad, laden, pas, toe[passen],
    probeer, proberen, draai[en], haal, ga[an], lopen, lijken, eruitzien, worden, hebben, krijgen,
    mag, moet, kan, wil[len], kunnen, modus, stand, stijl, scène, sfeer, niveau, kleur, wat, iets,
    ietsje, beetje, stuk[je], tikje, veel, heel, hele, erg, mooi[e], leuk[e], gezellig[e], lekker,
    weer, terug[zetten], nu, huidige, momenteel, op dit moment, actief, ingesteld, nog, ook, zo,
    tover, simuleer, boots, nadoen, lijkt, eruit, uitzien, branden, schijnen, bewegen,
    overschakelen, neem, pak, breng, keer, hem, ze, daar, eraf, ervan, erop, tandje, klein[e],
    flink, helemaal, verdieping, kamer, soort, programma, genaamd, opgeslagen, punten, gebruikt,
    bezig, blijft
  polite: >-
    alsjeblieft, alstublieft, aub, graag, dank je [wel], bedankt, even, eens, maar, gewoon, hé, hey,
    hoi, ok, oké, nou, eh, misschien, voor (me|mij|ons), (kun|kan|wil|zou) (je|jij),
    (kunt|wilt|zou) u, (mag|kan) ik, (kunnen|zullen|laten) we, ik (wil|zou), ik heb zin in, toch,
    alvast, dank u [wel], dankjewel, zou het kunnen, mogen we, we willen, wat dacht je van, kom,
    hallo, oh

numbers:
  0: minimaal, minimale, minimum, laagste
  0.5: en een half
  25: kwart, laag, lage
  50: half, halve, helft, gemiddeld[e]
  75: driekwart, hoog, hoge
  100: vol[le], volledige, maximaal, maximale, maximum, max, hoogste

seconds:
  1: seconde[n|s]
  60: minuut[je[s]], minuten, min
  900: kwartier[tje]
  1800: half[ ]uur[tje]
  3600: uur[tje], uren
  5400: anderhalf uur
  9000: tweeënhalf uur

hours:
  0: middernacht
  12: het middaguur

day_parts:
  0: s (ochtends|morgens), in de ochtend, vanochtend
  12: s (middags|avonds), in de (middag|avond), van(middag|avond)
  17: s nachts, vannacht

color_first: true

colors:
  white: wit, witte, (warm|koel|koud) wit
  black: zwart
  red: rood, rode
  orange: oranje, amber
  yellow: geel, gele
  green: groen, groene, smaragd, emerald
  blue: blauw, blauwe
  purple: paars, paarse, lila, violet
  brown: bruin
  pink: roze, roos, rose
  turquoise: turquoise, turkoois, cyaan
  magenta: magenta
  gold: goud, gouden, gold
  lavender: lavendel, lavender
  peachpuff: perzik, peach

whites: kaarslicht

things: >-
  televisie, [open] haard, vuur, kaars[en], fakkel, gordijn[en], lavalamp,
  kerst[verlichting|lichtjes|lampjes], lichtsnoer, vijver, waterval, sirene, verkeer, luisteren,
  spreken, vegen

endings: [s, en, e, n, je, jes]

sounds:
  ph|v: f
  ch: g
  c(?=[eiy])|z: s
  ck|q|c: k
  dt|d: t
  ij|[aeiouy]+: a
  n$: ""

effects:
  Candle: kaarslicht, kaarsvlam, kaarsen
  Fireplace: haard[vuur], openhaardvuur, vuur[tje], vlammen, kampvuur
  Breathing: ademhaling, adem, pulseren
  Sunrise: zonsopkomst
  Aurora: noorderlicht, poollicht
  Ocean: zee, golven
  Shoreline: strand, kust
  Raindrops: regen, druppels
  Thunderstorm: onweersbui, bliksem, storm
  Starry Night: sterren[nacht]
  Color Loop: kleur[en](wissel|wisseling|cyclus|lus), kleurloop, wisselende kleuren
  Gradient: verloop
  Comet: vallende ster, meteoor
  Meteor Shower: sterrenregen, vallende sterren, meteorietenregen
  Bouncing Balls: ballen, stuiterballen
  Twinkle: twinkel[ing], fonkelen, fonkeling
  Fairy Lights: kerst[mis|verlichting|lichtjes|lampjes], feestverlichting
  Disco: feest[je], discolicht
  Strobe: strobo, flitslicht
  Spooky Eyes: ogen
  Police: politielicht[en], zwaailicht[en], sirene
  Beacon: vuurtoren
  Snowfall: sneeuw[vlokken]
  Beating Heart: hart[je]
palettes:
  Christmas: kerstmis
  Ocean: zee
  Spring: voorjaar
  Tropical: tropische
  Dusk: zonsondergang

fixed_sentences:
  - "zet het effect (van|in) {light} op {effect}"
  - "zet de preset (van|in) {light} op {preset}"
  - "zet het palet (van|in) {light} op {palette}"
  - "maak het effect [(van|in) {light}] (sneller|langzamer)"
  - "stop het effect [(van|in) {light}]"

answers:
  and: "{first} en {last}"
  or: "{first} of {last}"
  set: "{lights} op {look} gezet"
  is_set: "{lights} staat op {look}"
  speed: snelheid {level}
  intensity: intensiteit {level}
  brightness: "{level}% helderheid"
  stopped: Effect op {lights} gestopt
  paused: Het effect op {lights} is gepauzeerd
  resumed: Het effect op {lights} loopt weer
  speed_up: Het effect op {lights} gaat nu sneller
  speed_down: Het effect op {lights} gaat nu langzamer
  intensity_up: Het effect op {lights} is nu intenser
  intensity_down: Het effect op {lights} is nu minder intens
  no_speed_up: Het effect op {lights} kan niet sneller
  no_speed_down: Het effect op {lights} kan niet langzamer
  no_intensity_up: Het effect op {lights} kan niet intenser
  no_intensity_down: Het effect op {lights} kan niet minder intens
  off_after: "{lights} gaat over {time} uit"
  no_timer: Er loopt geen timer op {lights}
  timer_cancelled: Timer van {lights} geannuleerd
  off_already: "{lights} staat al uit, dus ik heb geen timer gezet"
  not_later: Ik kan {lights} alleen op een tijdstip of over een aantal minuten uitzetten. Ik heb niets veranderd
  agent_too_old: De agent van {lights} is daar te oud voor
  no_color: "{name} kan niet in het {color}, dus ik heb niets veranderd"
  unused: "{look} zie je pas met een effect dat het gebruikt"
  hour: een uur
  hours: "{count} uur"
  minute: een minuut
  minutes: "{count} minuten"
  second: een seconde
  seconds: "{count} seconden"
  no_effect: Er is geen effect {name} op {lights}
  no_palette: Er is geen palet {name} op {lights}
  no_preset: Er is geen voorinstelling {name} op {lights}
  no_playlist: Er is geen afspeellijst {name} op {lights}
  no_other: Er is geen andere keuze op {lights}
  no_effect_running: Er loopt geen effect op {lights}
  not_running: "{name} loopt niet op {lights}"
  which_look: Dat kan {names} zijn, dus ik heb niets veranderd
  which_light: Zeg welke lamp je bedoelt
  which_area: Meerdere lampen heten zo. Noem ook de ruimte
  unclear: Sorry, ik begreep niet hoe ik {lights} moet instellen
  unavailable: Ik kan {lights} niet bereiken
  forbidden: Sorry, je mag die lamp niet bedienen
  failed: Sorry, er ging iets mis in Pixelwire
