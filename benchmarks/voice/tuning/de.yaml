# Model-written, before the vocabulary was. See ../README.md for the format.
"Stell das Regal auf Regenbogen": {shelf: {effect: Rainbow}}
"Gib mir Kerzenlicht auf dem Regal": {shelf: {effect: Candle}}
"Regal Konfetti": {shelf: {effect: Confetti}}
"Kannst du bitte das Kaminfeuer auf dem Regal anmachen?": {shelf: {effect: Fireplace}}
"Ich hätte gern den Polarlicht-Effekt am Schreibtisch": {desk: {effect: Aurora}}
"Starte den Regenbogeneffekt auf dem Schreibtisch": {desk: {effect: Rainbow}}
"Lass den Schreibtisch wie eine Lavalampe aussehen": {desk: {effect: Lava Lamp}}
"Mach mal ein Gewitter auf dem Regal": {shelf: {effect: Thunderstorm}}
"Schalte den Schreibtisch auf Komet um": {desk: {effect: Comet}}
"Zeig Schneefall auf der Tafel": {panel: {effect: Snowfall}}
"Hey, könntest du für mich Feuerwerk auf dem Regal abspielen?": {shelf: {effect: Fireworks}}
"Ändere den Effekt vom Schreibtisch zu Atmen": {desk: {effect: Breathing}}
"Schalte das Regal in den Discomodus": {shelf: {effect: Disco}}
"Regal auf Feuer": {shelf: {effect: Fireplace}}
"Stroboskop auf dem Schreibtisch": {desk: {effect: Strobe}}
"Mach das Polizeilicht am Schreibtisch an": {desk: {effect: Police}}
"Stell das Regal auf Weihnachten": {shelf: {effect: Fairy Lights}}
"Stell das Regal auf Farbwechsel": {shelf: {effect: Color Loop}}
"Stell den Schreibtisch auf Starry Night": {desk: {effect: Starry Night}}
"Stell den Effekt der Tafel auf Rakete": {panel: {effect: Skyrockets}}
"Spiel Meteor Schauer auf dem Schreibtisch": {desk: {effect: Meteor Shower}}
"Stell den Regal Effekt auf Wunder Kerzen": {shelf: {effect: Sparkler}}
"Schreibtisch Effekt Kaleidoskob": {desk: {effect: Kaleidoscope}}
"Stell den Effekt vom Regal auf Banane": nothing
"Stell die Palette vom Schreibtisch auf Tabelle": nothing
"Mach kein Feuerwerk auf dem Regal": nothing
"Stell den Effekt vom Regal auf Schneefall": nothing
"Stell das Regal auf Abend": {shelf: {preset: evening}}
"Lade die Voreinstellung Lesen auf dem Schreibtisch": {desk: {preset: reading}}
"Starte die Playlist Wochenende auf dem Regal": {shelf: {playlist: weekend}}
"Mach das Regal schneller": {shelf: {speed: more}}
"Den Schreibtisch bitte etwas langsamer": {desk: {speed: less}}
"Der Schreibtisch ist zu schnell": {desk: {speed: less}}
"Stell die Geschwindigkeit vom Schreibtisch auf 80 Prozent": {desk: {speed: 80}}
"Regal Tempo fünfundzwanzig": {shelf: {speed: 25}}
"Regal auf volle Geschwindigkeit": {shelf: {speed: 100}}
"Erhöhe die Effektgeschwindigkeit am Schreibtisch": {desk: {speed: more}}
"Verringere die Geschwindigkeit vom Schreibtisch um 10": {desk: {speed: 40}}
"Setze die Intensität des Regals auf siebzig": {shelf: {intensity: 70}}
"Mach den Effekt auf dem Regal intensiver": {shelf: {intensity: more}}
"Weniger Intensität am Schreibtisch": {desk: {intensity: less}}
"Nimm Ozeanfarben für das Regal": {shelf: {palette: Ocean}}
"Wechsle die Palette vom Schreibtisch auf Herbst": {desk: {palette: Autumn}}
"Weihnachtsfarben auf dem Regal bitte": {shelf: {palette: Christmas}}
"Regenbogen auf dem Regal mit halber Helligkeit": {shelf: {effect: Rainbow, brightness: 50}}
"Kerze auf dem Schreibtisch mit 30 %": {desk: {effect: Candle, brightness: 30}}
"Konfetti in Pastellfarben auf dem Schreibtisch": {desk: {effect: Confetti, palette: Pastel}}
"Ein langsamer Regenbogen auf dem Regal": {shelf: {effect: Rainbow, speed: less}}
"Einen roten Kometen auf dem Schreibtisch": {desk: {effect: Comet, color: [[255, 0, 0]]}}
"Stell Regal und Schreibtisch auf Funkeln": {shelf: {effect: Twinkle}, desk: {effect: Twinkle}}
"Stopp die Animation auf dem Regal": {shelf: {effect: "off"}}
"Beende die Animation": {in: study, desk: {effect: "off"}}
"Schreibtisch wieder normal": {desk: {effect: "off"}}
"Zurück auf normal": {in: living_room, shelf: {effect: "off"}}
"Schalte den Effekt am Regal aus": {shelf: {effect: "off"}}
"Kein Effekt mehr auf dem Schreibtisch": {desk: {effect: "off"}}
"Nächster Effekt": {in: study, desk: {effect: Traffic}}
"Zurück zum vorherigen Effekt auf dem Regal": {shelf: {effect: Bouncing Balls}}
"Probier einen anderen Effekt auf dem Regal": {shelf: {effect: other}}
"Überrasch mich": {in: living_room, shelf: {effect: other}}
"Wähle einen zufälligen Effekt für den Schreibtisch": {desk: {effect: other}}
"Welcher Effekt läuft auf dem Regal?": {answer: [Pend, Pénd, Sling]}
"Was läuft gerade auf dem Schreibtisch?": {answer: [Pend, Pénd, Sling]}
"Wie schnell ist das Regal?": {answer: ["50"]}
"Schalte das Regal in zwanzig Minuten aus": {shelf: {off_after: 1200}}
"Mach den Schreibtisch in einer halben Stunde aus": {desk: {off_after: 1800}}
"Stell die Lichter im Obergeschoss auf Regenbogen": {desk: {effect: Rainbow}, panel: {effect: Rainbow}}
"Stoppe die Effekte im Erdgeschoss": {shelf: {effect: "off"}}
"Kerzenschein im Arbeitszimmer": {desk: {effect: Candle}}
"Spiele den Effekt Ozean im Wohnzimmer": {shelf: {effect: Ocean}}
"Disco auf allen LED-Streifen": {shelf: {effect: Disco}, desk: {effect: Disco}, panel: {effect: Disco}}
"Zeig den Plasma-Effekt": {in: bedroom, panel: {effect: Plasma}}
"Stell das Regal auf rot": theirs
"Mach den Schreibtisch rosa": theirs
"Stell das Regal auf Gold": theirs
"Stell das Regal auf warmweiß": theirs
"Schalte das Regal aus": theirs
"Stell den Schreibtisch auf 40 Prozent": theirs
"Mach das Regal heller": theirs
"Ist das Regal an?": theirs
"Mach den Kamin im Wohnzimmer an": theirs
"Schalte das Fernsehen im Wohnzimmer ein": theirs
"Stopp den Vorhang im Wohnzimmer": theirs
"Aktiviere Sonnenuntergang": theirs
"Stell die Geschwindigkeit vom Ventilator auf 80 Prozent": theirs
"Stell die Geschwindigkeit im Schlafzimmer auf 30 Prozent": theirs
"Spiele Gewitter im Wohnzimmer": theirs
"Spiel Meeresrauschen auf dem Lautsprecher": theirs
"Spiel die Playlist Wochenende im Wohnzimmer": theirs
"Nächster Titel im Wohnzimmer": theirs
"Stopp": theirs
"Setz Kerzen auf die Einkaufsliste": theirs
"Stell die Schreibtischlampe auf Regenbogen": theirs
"Schalte die Stehlampe in zehn Minuten aus": theirs
"Wann ist Sonnenaufgang?": theirs
"Was ist der Treibhauseffekt?": theirs
"Schalte das Regal bei Sonnenuntergang ein": nothing
"Gibt es ein Feuer im Arbeitszimmer?": theirs
