# German, model-translated. en.yaml explains the keys.

words:
  foreign: >-
    [farb]temperatur, kelvin, einfärben, nicht, nie, lautstärke, lied, musik, warum, heller,
    dunkler, dimm[e|en], warm, kalt, blinken, speicher[e|n], lösch[e|en], nachtlicht,
    bei (regen|gewitter|dämmerung), was ist ein[e], (andere|neue|nächste|zufällige) farbe,
    kerze[nlicht] färben

  later: >-
    später, nachher, morgen, übermorgen, wenn, sobald, falls, bis, am wochenende,
    jeden (tag|morgen|abend), (bei|vor|nach) sonnen(auf|unter)gang,
    [am] (mon|diens|donners|frei|sams|sonn)tag, [am] mittwoch
  timer: "[schlaf|einschlaf|ausschalt|sleep]timer[s], sleep timer, countdown"
  how_long: wie lange [noch] [bis], wie[ ]viel zeit, ^wann
  at: um, auf
  oclock: uhr

  effect: "[licht]effekt[e|s|es|en], effect, animation[en], muster, lichtshow, geblinke"
  palette: "[farb]palette[n], farben, farbschema, farbthema, [farb]töne[n]"
  preset: preset[s], voreinstellung[en], vorlage
  playlist: playlist[e|s], wiedergabeliste, abspielliste

  light: licht[er|ern|s], lampe[n], leuchte, beleuchtung
  strip: >-
    (led |led|licht|leucht)(streifen[s]|band|leiste), (auf dem|am|vom|alle[n]) streifen, leiste,
    [led ](strip|stripe)[s], led[s]
  all: alle[n|s], überall, beide[n], ganzen haus
  here: hier, diesem (raum|zimmer)

  start: >-
    start[e|en], aktivier[e|en], (an|ein)(schalten|machen), an (im|in), anwerfen, auflegen
  play: "[ab]spiel[e|en]"
  put: setz[e|en], pack[e]
  change: änder[e|n], ändre, wechsel[n], wechsle, tausch[e|en]
  stop: >-
    stop[p|pe|pen], beende[n], anhalten, halt[e], abbrechen, entfern[e|en], weg, schluss [mit],
    genug, ohne, aufhören, hör[e] auf [mit], brich, wegmachen, lösch[e|en]
  "off": aus, (aus|ab)(schalten|machen|stellen), deaktivier[e|en], kein[e|en], ausgeht, geht aus
  pause: pausier[e|en], pause, einfrieren, frier[e]
  resume: fortsetzen, fort, weiter(laufen|machen|spielen), auftauen
  normal: >-
    normal[e|en|er|es], normalzustand, normalbetrieb, standard, zurücksetzen, einfarbig[e|es],
    statisch[e|es], (feste|eine) farbe, wie (vorher|immer), zurückstellen, normallicht, gewohnt
  next: >-
    nächste[r|n|s], andere[r|n|s], neue[r|n|s], weiter, (was|etwas) (anderes|neues), weiterschalten,
    überspring[e|en]
  previous: vorherige[r|n|s], vorige[r|n|s], letzte[r|n|s], einen zurück, vorher, davor
  random: zufällig[e|er|en|es], zufall[s], irgendein[e|en], irgend[et]was, beliebige[r|n|s]
  surprise: überrasch[e] (mich|uns), überraschung
  ask: >-
    welche[r|n|s|m], was [für], wie (ist|hoch|heißt), sag [mir], ^wie, ^läuft (ein|gerade ein),
    zeig mir welche[r|n]
  whether: "^ist, ^sind, ^läuft, ^laufen, ^zeigt, ^spielt"
  what_shows: (welcher|welchem|was für ein) modus, worauf, was ist auf
  is: ist, sind, hat, steht, gibt es
  shows: läuft, zeigt, spielt, macht, brennt, leuchtet, flackert, zu sehen

  speed: geschwindigkeit, tempo, speed
  intensity: intensität, stärke
  brightness: helligkeit
  faster: schneller[e|en], flotter, beschleunig[e|en]
  slower: langsamer[e|en], verlangsam[e|en], brems[e|en]
  fastest: schnellste[r|n], so schnell wie (möglich|es geht)
  slowest: langsamste[r|n], so langsam wie (möglich|es geht)
  stronger: intensiver[e|en], stärker[e|en], kräftiger, wilder, verstärk[e|en]
  weaker: schwächer[e|en], sanfter[e|en], dezenter, ruhiger, abschwächen
  fast: schnell[e|en|es|em], hektisch, flott
  slow: langsam[e|en|es|em]
  strong: intensiv[e|en|es], stark[e|en|es], kräftig[e|en|es], wild[e|en|es], heftig, unruhig
  weak: schwach[e|en|es], sanft[e|en|es], dezent[e|en|es], ruhig[e|en|es]
  bright: hell[e|en|es], stärker, stark[es]
  dim: gedimmt[e|en|es], dunkel, sanft[es|er], schwach[es], schwächer
  up: >-
    erhöh[e|en], steiger[e|n], höher, hoch[drehen], rauf, herauf, heraufsetzen, hochstellen,
    aufdrehen, anheben
  down: >-
    verringer[e|n], reduzier[e|en], senk[e|en], niedriger, [he]runter[drehen], drossel[n], drossle,
    herab, vermindere, mindere, runterstellen
  more: mehr
  less: weniger
  too: zu, nicht [ganz] so
  percent: "%, prozent"

  to: auf, zu, zum, zur, wie, als, in den, ins
  from: von, vom
  instead: "[an]statt, anstelle [von]"
  after: in, nach
  and: und, &, +, dann, aber
  filler: >-
    der, die, das, den, dem, des, ein[e|en|em|er], mein[e|en|em|es|er], unser[e|en|em],
    diese[r|n|s|m], es, s, am, an, im, ans, aufs, beim, für[s], mit, um, ab, über, mir, uns, ich,
    wir, du, stell[e|en], (ein|um)stellen, umschalten, schalt[e|en], mach[e|en], gib, geben,
    [an]zeig[e|en], lass[e|en], laufen, nimm, nehmen, nutz[e|en], benutz[e|en], verwend[e|en],
    wähl[e|en], auswählen, lad[e|en], ruf[e], aufrufen, probier[e|en], versuch[e|en], such[e],
    dreh[e|en], regel[n], regle, bring[e], geh[e|en], sehen, aussehen, leuchten, werden, sein,
    haben, soll, kann, darf, modus, szene, stimmung, stufe, wert, farbe, etwas, bisschen, wenig,
    tick, viel, deutlich, sehr, ganz[e|en], schön[e|en|es], gemütlich[e|en|es], wieder, zurück,
    jetzt, gerade, aktuell[e|er|en], momentan, aktiv, eingestellt, noch, auch, nur, so, bei, einmal,
    zauber[e|n], leg[e], hau, wirf, verwandle, verwandeln, simulier[e|en], tauch[e], färb[e], lauf,
    erstrahlen, sollte, ihn, sie, ihm, dort, da, nun, stück, stückchen, klein[es], leicht,
    bunt[e|en|es], etage, stock[werk], raum, art, stil, programm, namens, gespeicherte[n], punkte,
    angeschaltet, gestellt, herum, anzeigen, darstellen, umändern, kehr[e], komm, geht, bleibt,
    wird
  polite: >-
    bitte, danke, mal, doch, einfach, eben, gern[e], hey, hallo, ok, okay, also, ähm,
    für (mich|uns), (kannst|könntest|würdest|magst) du, (können|könnten) (sie|wir),
    (kann|könnte) ich, ich (möchte|will|hätte|würde), wir (möchten|wollen|hätten), wie wäre es mit,
    wie wär's mit, sei so (gut|nett) und, wärst du so (nett|lieb), lass uns, ich hab[e] lust auf,
    vielleicht, denn, eigentlich, na, los, dankeschön, bitte schön

numbers:
  0: minimal[e|er], minimum, niedrigste[r]
  0.5: einhalb
  25: viertel, niedrig[e|en]
  50: halb[e|er|em|es], hälfte, mittel, mittlere[r|s]
  75: drei viertel, hohe[r|m|s]
  100: hundert, voll[e|er|em|es], maximal[e|er|es], maximum, höchst[e|er]

seconds:
  1: sekunde[n]
  60: minute[n], min
  900: viertel[ ]stunde
  1800: halbe[n] stunde
  2700: dreiviertel[ ]stunde
  3600: stunde[n]
  5400: (anderthalb|eineinhalb) stunden
  9000: zweieinhalb stunden

hours:
  0: mitternacht
  12: mittag

day_parts:
  0: morgens, vormittags, früh, am morgen, heute (morgen|früh)
  12: "[nach]mittags, abends, (am|heute) (nachmittag|abend)"
  17: nachts, heute nacht

color_first: true

colors:
  white: Weiß, weiß(e|en|er|es|em), (warm|kalt)weiß
  black: Schwarz
  red: Rot, rot(e|en|er|es|em)
  orange: Orange, orange(n|r|s|nen)
  yellow: Gelb, gelb(e|en|er|es|em)
  green: Grün, grün(e|en|er|es|em), smaragd, emerald
  blue: Blau, blau(e|en|er|es|em)
  purple: Violett, violett(e|en|er|es|em), lila
  brown: Braun
  pink: Rosa, pink[e|en|er|es], rose
  turquoise: Türkis, cyan
  magenta: Magenta
  gold: Gold, golden[e|en|er|es]
  lavender: Lavendel, lavender
  peachpuff: Pfirsich, peach

whites: "[auf|zu|in] kerze[nlicht]"

things: >-
  fernseher, fernsehen, kamin, feuer, kerze[n], fackel, vorhang, vorhänge, lavalampe,
  lichterkette[n], weihnachtsbeleuchtung, weihnachten, teich, wasserfall, wasser, sirene, verkehr,
  zuhören, sprechen, wischen

endings: [s, es, e, n, en]

sounds:
  ph|v: f
  (?<=[aeiou])h: ""
  sch: S
  ck|q|c(?!h)|g: k
  t?z|ts: s
  dt|d: t
  b: p
  "[aeiouy]+": a

effects:
  Candle: kerzen(licht|schein|flackern), flackern
  Fireplace: kamin, feuer, flammen, lagerfeuer
  Breathing: atmung, atem, pulsieren
  Sunrise: morgenrot, morgendämmerung
  Sunset: abendrot
  Television: fernsehen, fernsehsimulator
  Aurora: nordlicht[er], polarlichter
  Ocean: meer, wellen, meereswellen, wasser
  Shoreline: strand, küste
  Raindrops: regen
  Thunderstorm: blitz[e], sturm, unwetter
  Starry Night: sterne, sternennacht
  Color Loop: farb(schleife|zyklus|wechsler), wechselnde farben
  Gradient: verlauf
  Comet: sternschnuppe, meteor
  Meteor Shower: sternschnuppen, meteoriten(schauer|regen), meteorregen
  Bouncing Balls: bälle, springende bälle
  Twinkle: funkelnde (sterne|lichter), glitzern
  Fairy Lights: weihnachten, weihnachts(beleuchtung|lichter), weihnacht
  Disco: disko, party[licht]
  Strobe: strobo, blitzlicht
  Clock: uhrzeit
  Spooky Eyes: augen, grusel
  Police: polizeilicht, blaulicht, sirene
  Beacon: leuchtturm
  Snowfall: schnee[flocken]
  Beating Heart: herz
palettes:
  Autumn: herbstlich[e|en]
  Christmas: weihnacht, weihnachtlich[e|en]
  Ocean: meer
  Tropical: tropen, tropische[n]
  Dusk: sonnenuntergang

fixed_sentences:
  - "(stelle|setze) den Effekt (von|in) {light} auf {effect}"
  - "(stelle|setze) das Preset (von|in) {light} auf {preset}"
  - "(stelle|setze) die Palette (von|in) {light} auf {palette}"
  - "mach den Effekt [(von|in) {light}] (schneller|langsamer)"
  - "stoppe den Effekt [(von|in) {light}]"

answers:
  and: "{first} und {last}"
  or: "{first} oder {last}"
  set: "{lights} auf {look} gestellt"
  is_set: "{lights} steht auf {look}"
  speed: Geschwindigkeit {level}
  intensity: Intensität {level}
  brightness: "{level} % Helligkeit"
  stopped: Effekt auf {lights} beendet
  paused: Effekt auf {lights} pausiert
  resumed: Der Effekt auf {lights} läuft weiter
  speed_up: Der Effekt auf {lights} läuft jetzt schneller
  speed_down: Der Effekt auf {lights} läuft jetzt langsamer
  intensity_up: Der Effekt auf {lights} ist jetzt intensiver
  intensity_down: Der Effekt auf {lights} ist jetzt weniger intensiv
  no_speed_up: Der Effekt auf {lights} geht nicht schneller
  no_speed_down: Der Effekt auf {lights} geht nicht langsamer
  no_intensity_up: Der Effekt auf {lights} geht nicht intensiver
  no_intensity_down: Der Effekt auf {lights} geht nicht schwächer
  off_after: "{lights} geht in {time} aus"
  no_timer: Auf {lights} läuft kein Timer
  timer_cancelled: Timer von {lights} abgebrochen
  off_already: "{lights} ist schon aus, also habe ich keinen Timer gestellt"
  not_later: Ich kann {lights} nur zu einer Uhrzeit oder nach ein paar Minuten ausschalten. Ich habe nichts geändert
  agent_too_old: Der Agent von {lights} ist dafür zu alt
  no_color: "{name} gibt es nicht in {color}, also habe ich nichts geändert"
  unused: "{look} siehst du erst mit einem passenden Effekt"
  hour: einer Stunde
  hours: "{count} Stunden"
  minute: einer Minute
  minutes: "{count} Minuten"
  second: einer Sekunde
  seconds: "{count} Sekunden"
  no_effect: Für {lights} gibt es keinen Effekt namens {name}
  no_palette: Für {lights} gibt es keine Palette namens {name}
  no_preset: Für {lights} gibt es keine Voreinstellung namens {name}
  no_playlist: Für {lights} gibt es keine Playlist namens {name}
  no_other: Für {lights} gibt es nichts anderes zur Auswahl
  no_effect_running: Auf {lights} läuft kein Effekt
  not_running: "{name} läuft nicht auf {lights}"
  which_look: Das könnte {names} sein, darum habe ich nichts geändert
  which_light: Sag mir, welches Licht du meinst
  which_area: Mehrere Lichter heißen so. Nenne auch den Bereich
  unclear: Ich habe leider nicht verstanden, wie ich {lights} einstellen soll
  unavailable: Ich kann {lights} nicht erreichen
  forbidden: Du darfst dieses Licht leider nicht steuern
  failed: In Pixelwire ist leider etwas schiefgegangen
