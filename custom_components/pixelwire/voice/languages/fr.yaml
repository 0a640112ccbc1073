# French, model-translated. en.yaml explains the keys.

words:
  foreign: >-
    température, kelvin, ne, pas, jamais, volume, chanson, musique, pourquoi, chaud[e], froid[e],
    clignote[r], enregistre[r], sauvegarde[r], veilleuse, pendant, qu'est ce qu'un[e],
    c'est quoi un[e], (autre|nouvelle) couleur, couleur (suivante|aléatoire|au hasard)

  later: >-
    plus tard, tout à l'heure, demain, quand, dès que, si, jusqu, au (coucher|lever) (du|de) soleil,
    à l'aube, au crépuscule, (le|ce) week end, (lun|mar|mercre|jeu|vendre|same)di, dimanche
  timer: minuteur[s], minuterie[s], timer, compte à rebours
  how_long: >-
    [dans] combien de temps [reste t il|il reste] [avant [que]], ^quand (est ce que|s),
    à quelle heure
  at: à
  oclock: pile

  effect: effet[s] [lumineux], animation[s], motif[s], clignotement
  palette: palette[s] [de couleur[s]], couleurs, thème, tons, teintes, nuances
  preset: préréglage[s], pré réglage[s], preset[s], présélection[s]
  playlist: playlist[s], liste de lecture

  light: lumière[s], lampe[s], éclairage
  strip: (ruban|bande|bandeau)[s|x] [led[s]|lumineux|lumineuse[s]], led[s]
  all: tous, toutes, partout, toute la maison
  here: ici, cette pièce

  start: allume[r|z], active[r|z], lance[r|z], démarre[r|z], déclenche[r|z]
  play: joue[r|z], lis, diffuse[r|z]
  put: met[s|tre|tez|tes], passe[r|z], ajoute[r|z]
  change: change[r|z], modifie[r|z]
  stop: >-
    stop, termine[r|z], annule[r|z], enlève, enlever, retire[r|z], supprime[r|z], fini, assez, sans,
    aucun[e], ^plus (d|de), ^pas (d|de), vire, cesse, ça suffit
  "off": >-
    éteins, éteindre, éteignez, éteint, éteigne, coupe[r|z], désactive[r|z], extinction,
    arrête[r|z], stoppe[r|z], éteindra, éteinte
  pause: "[en|sur] pause, fige[r], gèle, geler"
  resume: reprends, reprendre, continue[r]
  normal: >-
    normal[e|es], [par] défaut, standard, habituel[le|les], d'origine, réinitialise[r|z],
    [couleur] (fixe|unie), statique, comme avant, classique, de base, comme d'habitude
  next: suivant[e], prochain[e], autre [chose], nouvel[le], nouveau, différent[e], d'après, saute
  previous: précédent[e], dernier, dernière, d'avant, avant
  random: aléatoire, au hasard, n'importe (quel[le]|quoi), quelque chose, choisis pour moi
  surprise: (surprends|surprenez|étonne) (moi|nous), surprise, me surprendre
  ask: >-
    quel[le|s|les], quoi, qu'est ce (qui|que|qu), dis moi, comment s'appelle, combien,
    donne moi le nom
  whether: est ce (que|qu), est ce
  what_shows: quel mode, qu'est ce (qui (passe|tourne)|qu'il y a)
  is: est, sont, y a t il, a t (il|elle), (est|va|tourne) [t] (il|elle), c'est, t (il|elle)
  shows: en cours, tourne, tournent, brûle, (joue|passe|affiche) t (il|elle)

  speed: vitesse, rythme, tempo, cadence
  intensity: intensité, force
  brightness: luminosité, intensité lumineuse
  faster: accélère, accélérer, accélérez
  slower: ralentis, ralenti[r|t], ralentissez
  fastest: le plus (vite|rapide) possible
  slowest: le plus (lent|lentement) possible
  stronger: intensifie[r|z], renforce[r|z], accentue[r|z]
  weaker: atténue[r|z], adoucis, adoucir, calme[r|z]
  fast: vite, rapide[s|ment]
  slow: lent[e|s|es|ement], doucement
  strong: intense[s], fort[e], marqué[e], vif, vive, agité[e], prononcé[e], puissant[e]
  weak: doux, douce, subtil[e], discret, discrète, léger, légère
  bright: lumineux, lumineuse, fort[e], vif, vive
  dim: tamisé[e], doux, douce, atténue[r|z], adoucis, adoucir
  up: augmente[r|z], monte[r|z], accrois, pousse[r], remonte[r], boost[e]
  down: baisse[r|z], diminue[r|z], réduis, réduire, réduisez, descends
  more: plus, davantage
  less: moins
  too: trop, pas (si|aussi)
  percent: "%, pour cent, pourcent[s]"

  to: en, à, au, sur, vers, comme
  from: de, d, du
  instead: au lieu (de|d|du), à la place (de|d|du), plutôt (que|qu)
  after: dans, après, d'ici
  and: et, &, +, puis, mais
  filler: >-
    le, la, les, l, un, une, des, aux, mon, ma, mes, notre, nos, ce, cet, cette, ça, s, pour, par,
    avec, moi, nous, me, m, lui, je, j, tu, on, qui, que, règle, régler, réglez, fais, faire,
    faites, rends, rendre, donne[r|z], affiche[r|z], montre[r|z], utilise[r|z], choisis, choisir,
    sélectionne[r|z], charge[r|z], applique[r|z], essaie, essaye[r|z], bascule[r|z],
    transforme[r|z], définis, définir, ajuste[r|z], envoie, balance, remets, remettre, remettez,
    repasse[r], reviens, revenir, revenez, retour[ne|ner], rétablis, va, aller, défiler, voir,
    avoir, soit, mode, style, façon, scène, ambiance, niveau, réglage, couleur, peu, petit[e], poil,
    beaucoup, bien, très, tout, toute, encore, joli[e], beau, bel[le], maintenant,
    actuel[le|lement], actif, en ce moment, aussi, légèrement, fait, simule[r], imite[r], crée[r],
    ressemble[r], briller, éclaire[r], illumine[r], se, y, mis[e], réglé[e], sélectionné[e],
    utilisé[e], affiché[e], là, cran, tantinet, brin, entier, entière, pièce, genre, type, version,
    sympa, petits, belles, nommé[e], appelé[e], enregistré[e], points, fasse, fasses, aille, puisse,
    à nouveau, de nouveau, plutôt, vraiment, rappelle, restaure, programme, tourner
  polite: >-
    s'il (te|vous) plaît, stp, svp, merci, hé, salut, ok, bon, alors, allez, euh, juste,
    pour (moi|nous), (peux|pourrais|veux) tu, (pouvez|pourriez) vous, je (veux|voudrais|peux),
    j'aimerais, j'ai envie (de|d), et si on, dis, eh, tiens, donc, vas y,
    ce serait (bien|possible) de, il faudrait, tu veux bien, veuillez, pourrait on, peut on,
    j'aimerais bien, on (veut|voudrait), ça te dérange de, [est ce que] tu (peux|pourrais),
    [est ce que] vous (pouvez|pourriez), [est ce qu] on (peut|pourrait),
    est ce que (je peux|tu veux bien)

numbers:
  0: minimum, minimale, mini
  0.5: et demi[e]
  25: quart, faible, basse
  50: moitié, mi, demi[e], moyenne
  70: septante
  75: trois quarts, élevée, haute
  90: nonante
  100: maximum, maximale, max, fond, pleine

seconds:
  1: seconde[s]
  60: minute[s], min
  900: quart[s] d'heure
  1800: demi[e] heure
  3600: heure[s], h
  5400: heure et demie

hours:
  0: minuit
  12: midi

day_parts:
  0: (du|le|ce) matin
  12: (de l'|cet )après midi
  17: (du|le|ce) soir, cette nuit

color_first: false

colors:
  white: blanc, blanche[s], blancs, blanc (chaud|froid)
  black: noir, noire
  red: rouge, rouges
  orange: orange, ambre
  yellow: jaune, jaunes
  green: vert, vert(e|s|es), émeraude, emerald
  blue: bleu, bleu(e|s|es)
  purple: violet, violette, mauve
  brown: marron
  pink: rose, roses
  turquoise: turquoise, cyan
  magenta: magenta
  gold: or, doré[e], gold
  lavender: lavande, lavender
  peachpuff: pêche, peach

whites: (à|en|sur) [lumière de] bougie

things: >-
  télévision, télé, cheminée, feu [de cheminée], bougie[s], torche, rideau[x], lampe à lave,
  guirlande[s] [lumineuse], guirlande de noël, noël, étang, bassin, cascade, eau, sirène, trafic,
  circulation, écoute, parole, égaliseur

endings: [s, x, e]

sounds:
  ph: f
  (?<!c)h|(e?[sxt]|e)$: ""
  c(?=[eiy])|z: s
  qu|c(?!h): k
  g(?=[eiy]): j
  m(?=[bp]): n
  "[aeiouy]+": a

effects:
  Candle: (lumière|lueur|flamme) (de|d'une|des) bougie[s], chandelle
  Fireplace: cheminée, feu, flamme[s], feu de (bois|camp)
  Breathing: respirer, pulsation
  Heartbeat: battement[s] [de] cœur, pouls
  Sunrise: lever du soleil, aube
  Sunset: coucher du soleil, soleil couchant
  Television: télé
  Aurora: aurore[s] boréale[s]
  Ocean: mer, vagues, eau
  Shoreline: plage
  Raindrops: pluie, gouttes
  Thunderstorm: éclair[s], tempête, tonnerre, foudre
  Starry Night: étoiles, ciel étoilé
  Color Loop: (cycle|changement|défilement) (de|des) couleur[s], couleurs changeantes
  Comet: étoile filante, météore
  Meteor Shower: étoiles filantes, pluie (d'étoiles filantes|de météorites)
  Bouncing Balls: balles
  Twinkle: scintiller, scintillant[e]
  Fairy Lights: guirlande, noël, (guirlande|lumières) de noël
  Fireworks: feux d'artifice[s]
  Disco: fête, discothèque
  Strobe: stroboscopique, strobo
  Spooky Eyes: yeux
  Police: gyrophare[s] [de police], lumières de police, sirène
  Snowfall: neige, flocons
  Beating Heart: cœur
palettes:
  Autumn: automnal[e|es]
  Ocean: mer
  Spring: printanières
  Tropical: tropicale[s]
  Dusk: coucher (de|du) soleil

fixed_sentences:
  - "mets l'effet {effect} sur {light}"
  - "mets le préréglage {preset} sur {light}"
  - "mets la palette {palette} sur {light}"
  - "(accélère|ralentis) l'effet [sur {light}]"
  - "arrête l'effet [sur {light}]"

answers:
  and: "{first} et {last}"
  or: "{first} ou {last}"
  set: J'ai réglé {lights} sur {look}
  is_set: "{lights} est sur {look}"
  speed: vitesse {level}
  intensity: intensité {level}
  brightness: "{level} % de luminosité"
  stopped: J'ai arrêté l'effet sur {lights}
  paused: L'effet sur {lights} est en pause
  resumed: L'effet sur {lights} reprend
  speed_up: J'ai accéléré l'effet sur {lights}
  speed_down: J'ai ralenti l'effet sur {lights}
  intensity_up: J'ai intensifié l'effet sur {lights}
  intensity_down: J'ai atténué l'effet sur {lights}
  no_speed_up: L'effet sur {lights} ne peut pas aller plus vite
  no_speed_down: L'effet sur {lights} ne peut pas aller moins vite
  no_intensity_up: L'effet sur {lights} ne peut pas être plus intense
  no_intensity_down: L'effet sur {lights} ne peut pas être moins intense
  off_after: J'éteindrai {lights} dans {time}
  no_timer: Il n'y a pas de minuteur sur {lights}
  timer_cancelled: J'ai annulé le minuteur de {lights}
  off_already: "{lights} n'éclaire déjà plus, donc je n'ai pas mis de minuteur"
  not_later: Je peux seulement éteindre {lights} à une heure donnée ou dans quelques minutes. Je n'ai rien changé
  agent_too_old: L'agent de {lights} est trop ancien pour cela
  no_color: "{name} n'existe pas en {color}, donc je n'ai rien changé"
  unused: Tu ne verras {look} qu'avec un effet qui s'en sert
  hour: une heure
  hours: "{count} heures"
  minute: une minute
  minutes: "{count} minutes"
  second: une seconde
  seconds: "{count} secondes"
  no_effect: Il n'y a pas d'effet {name} sur {lights}
  no_palette: Il n'y a pas de palette {name} sur {lights}
  no_preset: Il n'y a pas de préréglage {name} sur {lights}
  no_playlist: Il n'y a pas de playlist {name} sur {lights}
  no_other: Il n'y a pas d'autre choix sur {lights}
  no_effect_running: Aucun effet n'est en cours sur {lights}
  not_running: "{name} n'est pas en cours sur {lights}"
  which_look: Cela peut être {names}, je n'ai donc rien changé
  which_light: Précise de quelle lumière il s'agit
  which_area: Plusieurs lumières portent ce nom. Précise aussi la pièce
  unclear: Désolé, je n'ai pas compris comment régler {lights}
  unavailable: Je n'arrive pas à joindre {lights}
  forbidden: Désolé, tu n'as pas le droit de commander cette lumière
  failed: Désolé, une erreur s'est produite dans Pixelwire
