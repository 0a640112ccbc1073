# Model-written, before the vocabulary was. See ../README.md for the format.
"Zet de plank op regenboog": {shelf: {effect: Rainbow}}
"Geef me kaarslicht op de plank": {shelf: {effect: Candle}}
"Plank confetti": {shelf: {effect: Confetti}}
"Kun je de open haard op de plank zetten, alsjeblieft?": {shelf: {effect: Fireplace}}
"Ik wil graag het aurora-effect op mijn bureau": {desk: {effect: Aurora}}
"Start het regenboogeffect op het bureau": {desk: {effect: Rainbow}}
"Laat het bureau op een lavalamp lijken": {desk: {effect: Lava Lamp}}
"Doe maar onweer op de plank": {shelf: {effect: Thunderstorm}}
"Verander het bureau naar komeet": {desk: {effect: Comet}}
"Laat sneeuw zien op het paneel": {panel: {effect: Snowfall}}
"Hé, zou je vuurwerk op de plank willen afspelen?": {shelf: {effect: Fireworks}}
"Wijzig het effect van het bureau in ademen": {desk: {effect: Breathing}}
"Zet de plank in discomodus": {shelf: {effect: Disco}}
"Zet vuur op de plank": {shelf: {effect: Fireplace}}
"Stroboscoop op het bureau": {desk: {effect: Strobe}}
"Zet het politielicht op het bureau aan": {desk: {effect: Police}}
"Zet de plank op kerst": {shelf: {effect: Fairy Lights}}
"Zet de plank op kleurenloop": {shelf: {effect: Color Loop}}
"Zet het bureau op Starry Night": {desk: {effect: Starry Night}}
"Zet het effect van het paneel op vuurpijl": {panel: {effect: Skyrockets}}
"Speel meteoren regen op het bureau": {desk: {effect: Meteor Shower}}
"Zet het effect van de plank op sterretjen": {shelf: {effect: Sparkler}}
"Zet het effect van het bureau op kaleidoskoop": {desk: {effect: Kaleidoscope}}
"Zet het effect van de plank op banaan": nothing
"Zet het palet van het bureau op rekenblad": nothing
"Zet geen vuurwerk op de plank": nothing
"Zet het effect van de plank op sneeuw": nothing
"Zet de plank op avond": {shelf: {preset: evening}}
"Laad de preset lezen op het bureau": {desk: {preset: reading}}
"Start de afspeellijst weekend op de plank": {shelf: {playlist: weekend}}
"Maak de plank sneller": {shelf: {speed: more}}
"Het bureau mag wat langzamer": {desk: {speed: less}}
"Het bureau gaat te snel": {desk: {speed: less}}
"Zet de snelheid van het bureau op 80 procent": {desk: {speed: 80}}
"Snelheid plank vijfentwintig": {shelf: {speed: 25}}
"Zet de plank op volle snelheid": {shelf: {speed: 100}}
"Verhoog de effectsnelheid van het bureau": {desk: {speed: more}}
"Verlaag de snelheid van het bureau met 10": {desk: {speed: 40}}
"Stel de intensiteit van de plank in op zeventig": {shelf: {intensity: 70}}
"Maak het effect op de plank intenser": {shelf: {intensity: more}}
"Minder intensiteit op het bureau": {desk: {intensity: less}}
"Gebruik oceaankleuren op de plank": {shelf: {palette: Ocean}}
"Verander het palet van het bureau naar herfst": {desk: {palette: Autumn}}
"Kerstkleuren op de plank graag": {shelf: {palette: Christmas}}
"Regenboog op de plank op halve helderheid": {shelf: {effect: Rainbow, brightness: 50}}
"Kaars op het bureau op 30%": {desk: {effect: Candle, brightness: 30}}
"Confetti met pastelkleuren op het bureau": {desk: {effect: Confetti, palette: Pastel}}
"Een langzame regenboog op de plank": {shelf: {effect: Rainbow, speed: less}}
"Zet een rode komeet op het bureau": {desk: {effect: Comet, color: [[255, 0, 0]]}}
"Zet de plank en het bureau op twinkelen": {shelf: {effect: Twinkle}, desk: {effect: Twinkle}}
"Stop de animatie op de plank": {shelf: {effect: "off"}}
"Stop de animatie": {in: study, desk: {effect: "off"}}
"Zet het bureau terug naar normaal": {desk: {effect: "off"}}
"Terug naar normaal": {in: living_room, shelf: {effect: "off"}}
"Zet het effect van de plank uit": {shelf: {effect: "off"}}
"Geen effect meer op het bureau": {desk: {effect: "off"}}
"Volgend effect": {in: study, desk: {effect: Traffic}}
"Ga terug naar het vorige effect op de plank": {shelf: {effect: Bouncing Balls}}
"Probeer een ander effect op de plank": {shelf: {effect: other}}
"Verras me": {in: living_room, shelf: {effect: other}}
"Kies een willekeurig effect voor het bureau": {desk: {effect: other}}
"Welk effect staat er op de plank?": {answer: [Pend, Pénd, Sling]}
"Wat speelt er nu op het bureau?": {answer: [Pend, Pénd, Sling]}
"Wat is de snelheid van de plank?": {answer: ["50"]}
"Zet de plank over twintig minuten uit": {shelf: {off_after: 1200}}
"Doe het bureau over een half uur uit": {desk: {off_after: 1800}}
"Zet de lampen boven op regenboog": {desk: {effect: Rainbow}, panel: {effect: Rainbow}}
"Stop de effecten beneden": {shelf: {effect: "off"}}
"Kaarslicht in de werkkamer": {desk: {effect: Candle}}
"Speel het effect oceaan in de woonkamer": {shelf: {effect: Ocean}}
"Disco op alle ledstrips": {shelf: {effect: Disco}, desk: {effect: Disco}, panel: {effect: Disco}}
"Toon het plasma-effect": {in: bedroom, panel: {effect: Plasma}}
"Zet de plank op rood": theirs
"Maak het bureau roze": theirs
"Zet de plank op goud": theirs
"Zet de plank op warm wit": theirs
"Zet de plank uit": theirs
"Zet het bureau op 40 procent": theirs
"Maak de plank feller": theirs
"Staat de plank aan?": theirs
"Zet de open haard in de woonkamer aan": theirs
"Zet de televisie in de woonkamer aan": theirs
"Stop de gordijnen in de woonkamer": theirs
"Activeer zonsondergang": theirs
"Zet de snelheid van de ventilator op 80 procent": theirs
"Zet de snelheid in de slaapkamer op 30 procent": theirs
"Speel Onweer in de woonkamer": theirs
"Speel golven op de speaker": theirs
"Speel de afspeellijst weekend in de woonkamer": theirs
"Volgende nummer in de woonkamer": theirs
"Stop": theirs
"Zet kaarsen op de boodschappenlijst": theirs
"Zet de bureaulamp op regenboog": theirs
"Zet de staande lamp over tien minuten uit": theirs
"Hoe laat is de zonsopgang?": theirs
"Wat is het broeikaseffect?": theirs
"Zet de plank aan bij zonsondergang": nothing
"Is er vuur in de werkkamer?": theirs
