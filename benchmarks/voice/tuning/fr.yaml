# Model-written, before the vocabulary was. See ../README.md for the format.
"Mets l'étagère en arc-en-ciel": {shelf: {effect: Rainbow}}
"Donne-moi une lumière de bougie sur l'étagère": {shelf: {effect: Candle}}
"Étagère confettis": {shelf: {effect: Confetti}}
"Tu peux mettre le feu de cheminée sur l'étagère, s'il te plaît ?": {shelf: {effect: Fireplace}}
"J'aimerais l'effet aurore sur mon bureau": {desk: {effect: Aurora}}
"Lance l'effet arc-en-ciel sur le bureau": {desk: {effect: Rainbow}}
"Transforme le bureau en lampe à lave": {desk: {effect: Lava Lamp}}
"Fais un orage sur l'étagère": {shelf: {effect: Thunderstorm}}
"Passe le bureau en mode comète": {desk: {effect: Comet}}
"Affiche la neige sur le panneau": {panel: {effect: Snowfall}}
"Est-ce que tu pourrais jouer le feu d'artifice sur l'étagère ?": {shelf: {effect: Fireworks}}
"Change l'effet du bureau en respiration": {desk: {effect: Breathing}}
"Mets l'étagère en mode disco": {shelf: {effect: Disco}}
"Mets du feu sur l'étagère": {shelf: {effect: Fireplace}}
"Stroboscope sur le bureau": {desk: {effect: Strobe}}
"Allume l'effet police sur le bureau": {desk: {effect: Police}}
"Mets l'effet Noël sur l'étagère": {shelf: {effect: Fairy Lights}}
"Mets l'étagère en boucle de couleurs": {shelf: {effect: Color Loop}}
"Mets l'effet Starry Night sur le bureau": {desk: {effect: Starry Night}}
"Mets l'effet fusée sur le panneau": {panel: {effect: Skyrockets}}
"Lance la pluie de météore sur le bureau": {desk: {effect: Meteor Shower}}
"Mets l'effet cierge magic sur l'étagère": {shelf: {effect: Sparkler}}
"Mets l'effet caléidoscope sur le bureau": {desk: {effect: Kaleidoscope}}
"Mets l'effet banane sur l'étagère": nothing
"Mets la palette tableur sur le bureau": nothing
"Ne mets pas de feu d'artifice sur l'étagère": nothing
"Mets l'effet neige sur l'étagère": nothing
"Mets l'étagère sur soirée": {shelf: {preset: evening}}
"Charge le préréglage lecture sur le bureau": {desk: {preset: reading}}
"Lance la playlist week-end sur l'étagère": {shelf: {playlist: weekend}}
"Accélère l'étagère": {shelf: {speed: more}}
"Ralentis un peu le bureau": {desk: {speed: less}}
"Le bureau va trop vite": {desk: {speed: less}}
"Règle la vitesse du bureau à 80 pour cent": {desk: {speed: 80}}
"Vitesse de l'étagère vingt-cinq": {shelf: {speed: 25}}
"Mets l'étagère à la vitesse maximale": {shelf: {speed: 100}}
"Augmente la vitesse de l'effet sur le bureau": {desk: {speed: more}}
"Baisse la vitesse du bureau de 10": {desk: {speed: 40}}
"Règle l'intensité de l'effet de l'étagère à soixante-dix": {shelf: {intensity: 70}}
"Rends l'effet de l'étagère plus intense": {shelf: {intensity: more}}
"Un effet moins intense sur le bureau": {desk: {intensity: less}}
"Utilise les couleurs de l'océan sur l'étagère": {shelf: {palette: Ocean}}
"Change la palette du bureau pour automne": {desk: {palette: Autumn}}
"Des couleurs de Noël sur l'étagère": {shelf: {palette: Christmas}}
"Arc-en-ciel sur l'étagère à mi-luminosité": {shelf: {effect: Rainbow, brightness: 50}}
"Bougie sur le bureau à 30 %": {desk: {effect: Candle, brightness: 30}}
"Confettis aux couleurs pastel sur le bureau": {desk: {effect: Confetti, palette: Pastel}}
"Un arc-en-ciel lent sur l'étagère": {shelf: {effect: Rainbow, speed: less}}
"Mets une comète rouge sur le bureau": {desk: {effect: Comet, color: [[255, 0, 0]]}}
"Mets l'étagère et le bureau en scintillement": {shelf: {effect: Twinkle}, desk: {effect: Twinkle}}
"Arrête l'animation sur l'étagère": {shelf: {effect: "off"}}
"Arrête l'animation": {in: study, desk: {effect: "off"}}
"Remets le bureau à la normale": {desk: {effect: "off"}}
"Retour à la normale": {in: living_room, shelf: {effect: "off"}}
"Désactive l'effet de l'étagère": {shelf: {effect: "off"}}
"Plus d'effet sur le bureau": {desk: {effect: "off"}}
"Effet suivant": {in: study, desk: {effect: Traffic}}
"Reviens à l'effet précédent sur l'étagère": {shelf: {effect: Bouncing Balls}}
"Essaie un autre effet sur l'étagère": {shelf: {effect: other}}
"Surprends-moi": {in: living_room, shelf: {effect: other}}
"Choisis un effet au hasard pour le bureau": {desk: {effect: other}}
"Quel effet est sur l'étagère ?": {answer: [Pend, Pénd, Sling]}
"Quel est l'effet actuel du bureau ?": {answer: [Pend, Pénd, Sling]}
"Quelle est la vitesse de l'étagère ?": {answer: ["50"]}
"Éteins l'étagère dans vingt minutes": {shelf: {off_after: 1200}}
"Éteins le bureau dans une demi-heure": {desk: {off_after: 1800}}
"Mets les lumières de l'étage en arc-en-ciel": {desk: {effect: Rainbow}, panel: {effect: Rainbow}}
"Arrête les effets au rez-de-chaussée": {shelf: {effect: "off"}}
"Effet bougie dans la bibliothèque": {desk: {effect: Candle}}
"Joue l'effet océan dans le salon": {shelf: {effect: Ocean}}
"Disco sur tous les rubans LED": {shelf: {effect: Disco}, desk: {effect: Disco}, panel: {effect: Disco}}
"Montre l'effet plasma": {in: bedroom, panel: {effect: Plasma}}
"Mets l'étagère en rouge": theirs
"Mets le bureau en rose": theirs
"Mets l'étagère en lavande": theirs
"Mets l'étagère en blanc chaud": theirs
"Éteins l'étagère": theirs
"Mets le bureau à 40 %": theirs
"Augmente la luminosité de l'étagère": theirs
"Est-ce que l'étagère est allumée ?": theirs
"Allume la cheminée du salon": theirs
"Allume la télévision dans le salon": theirs
"Arrête les rideaux du salon": theirs
"Active coucher de soleil": theirs
"Règle la vitesse du ventilateur à 80 %": theirs
"Règle la vitesse dans la chambre à 30 %": theirs
"Joue Orage dans le salon": theirs
"Mets des vagues sur l'enceinte": theirs
"Joue la playlist week-end dans le salon": theirs
"Morceau suivant dans le salon": theirs
"Arrête": theirs
"Ajoute des bougies à la liste de courses": theirs
"Mets la lampe de bureau en arc-en-ciel": theirs
"Éteins le lampadaire dans dix minutes": theirs
"À quelle heure est le lever du soleil ?": theirs
"C'est quoi l'effet de serre ?": theirs
"Allume l'étagère au coucher du soleil": nothing
"Y a-t-il le feu dans la bibliothèque ?": theirs
