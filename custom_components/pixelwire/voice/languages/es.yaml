# Spanish, model-translated. en.yaml explains the keys.

words:
  foreign: >-
    temperatura, kelvin, no, nunca, volumen, canción, música, por qué, cálid(o|a), frí(o|a),
    parpadea[r], guarda[r], borra[r], durante, qué es (un|una), (otro|nuevo|siguiente) color,
    color (aleatorio|al azar|diferente)

  later: >-
    luego, más tarde, mañana, cuando, si, hasta, al (atardecer|amanecer|anochecer),
    cada (día|mañana|noche), el (lunes|martes|miércoles|jueves|viernes|sábado|domingo)
  timer: temporizador[es] [de apagado], timer, cuenta atrás
  how_long: cuánto [tiempo] [le] (falta|queda) [hasta que], ^cuándo se, a qué hora
  at: a la[s]
  oclock: en punto

  effect: efecto[s] [de luz], animación, animaciones, patrón, parpadeo
  palette: paleta[s] [de color[es]], colores, tonos, gama, tema de color[es]
  preset: preajuste[s], preset[s], ajuste (predefinido|preestablecido), preconfiguración
  playlist: lista [de reproducción], playlist[s]

  light: luz, luces, lámpara[s], iluminación, esta (luz|lámpara)
  strip: tira[s] [[de] (led[s]|luz|luces)], led[s], esta tira
  all: todas, todos, toda la casa, todas partes, ambas, toda
  here: aquí, acá, esta (habitación|sala)

  start: >-
    enciende[me], encender, prende[r], activa[r|me], inicia[r], lanza[r], arranca[r], empieza,
    activas, actives, enciendas, comienza, empezar
  play: reproduce, reproducir
  put: pon[me|le|nos|lo|la|er|erme|erle|ga|gas|es|é], añade
  change: cambia[r|me|le|lo|la|s], cambie
  stop: >-
    ^para, parar, pare, detén, detener, detenga, termina[r], cancela[r], quita[r|le], elimina[r],
    basta [de], sin, ningún, ninguno, no más, nada de, fuera, stop, quítame, quites, detengas,
    corta, suficiente
  "off": apaga[r|me|lo|la], apague, desactiva[r], apagues, apagas, apagará, apagarse, apagado
  pause: pausa[r], en pausa, congela[r]
  resume: reanuda[r], continúa, continuar, descongela[r]
  normal: >-
    normal[es], normalidad, por defecto, predeterminad(o|a)[s], de siempre, original[es],
    restablece[r], [color] (fijo|sólido), fija, estátic(o|a), como (antes|estaba), como siempre,
    habitual[es], reinicia[r], resetea[r]
  next: siguiente, próxim(o|a), otr(o|a) [cosa], nuev(o|a), diferente, distint(o|a), salta, avanza
  previous: anterior, previ(o|a), últim(o|a), de antes
  random: aleatori(o|a), al azar, cualquier[a], lo que sea, algo (bonito|divertido)
  surprise: sorpréndeme, sorpréndenos, sorprenderme, sorpresa
  ask: ^[a|en|con|de] qué, cuál, cuánt(o|a), dime [qué], cómo se llama
  whether: "^acaso, ^sabes si"
  what_shows: "[en] qué modo, qué (hay|tiene) puesto"
  is: es, está, son, hay, tiene, va, se está
  shows: >-
    reproduciendo, mostrando, haciendo, en marcha, se (muestra|reproduce|ve), corriendo, sigue,
    funciona[ndo], encendid(o|a)

  speed: velocidad, ritmo, rapidez
  intensity: intensidad, fuerza
  brightness: brillo, luminosidad, intensidad (de [la] luz|luminosa)
  faster: acelera[r|lo|la], acelere
  slower: ralentiza[r|lo|la], desacelera[r], frena[r]
  fastest: lo más rápido (posible|que pueda)
  slowest: lo más (lento|despacio) (posible|que pueda)
  stronger: intensifica[r]
  weaker: suaviza[r]
  fast: rápid(o|a)[s], deprisa, veloz
  slow: lent(o|a)[s], despacio, lentamente
  strong: intens(o|a)[s], fuerte, vivo, marcado
  weak: suave[s], sutil, tranquil(o|a)
  bright: brillante, fuerte
  dim: tenue, suave[s], suaviza[r]
  up: sube[le], subir, suba, aumenta[r|le], incrementa[r], súbela, súbelo, elevar, eleva
  down: baja[r|le], baje, reduce, reducir, disminuye, disminuir, bájala, bájalo, redúcele
  more: más
  less: menos
  too: demasiado, no tan
  percent: "%, por ciento, por cien, porciento"

  to: a, al, a la[s], en, como
  from: de, del, desde
  instead: en (vez|lugar) de[l]
  after: en, dentro de, después de, tras
  and: y, e, &, +, pero
  filler: >-
    el, la, los, las, lo, un, una, unos, unas, mi, mis, nuestr(o|a), este, esta, ese, esa, su, para,
    por, con, sobre, me, nos, le, se, que, haz[me|lo|la], hacer, haga, dame, dale, da[r|rme],
    muestra[me], mostrar, enséñame, usa[r], utiliza[r], elige, elegir, escoge[r], selecciona[r],
    carga[r], aplica[r], prueba, probar, pasa[r], ajusta[r], ajuste, configura[r], establece[r],
    fija[r], deja[r|lo|la], convierte, vuelve, volver, vuelva, vuelta, devuelve, regresa[r], ve, ir,
    vaya, ver, sea, parezca, tener, modo, estilo, tipo, escena, ambiente, nivel, color, poco,
    poquito, algo, mucho, muy, bastante, bonit(o|a), todo, ahora [mismo], ya, actual[mente], activo,
    puest(o|a), otra vez, de nuevo, también, haces, hagas, das, muestras, muestre, usando, usas,
    uses, pruebes, simula[r], imita[r], crea[r], transforma[r], ilumina[r], coloca[r], mete[le],
    échale, echa, regula[r], modifica[r], restaura[r], recupera[r], brille, luzca, vea, mueva,
    quede, esté, tenga, funcione, tu, sus, pelín, pizca, punto[s], enter(o|a), piso, zona,
    llamad(o|a), guardad(o|a), seleccionad(o|a), activad(o|a), en este momento, ahí, porfi
  polite: >-
    por favor, porfa, gracias, oye, hola, vale, ok, venga, bueno, eh, solo, para (mí|nosotros),
    [me|nos] (puedes|podrías|puede|podría|podés), podemos, (quiero|quisiera|queremos),
    (me|nos) (gustaría|apetece), te importa[ría], qué tal, vamos a, anda, pues, mira, a ver,
    sería posible, me encantaría, necesito, haz el favor de, serías tan amable de, se puede, puedo,
    podríamos, muchas gracias

numbers:
  0: mínim(o|a)
  0.5: y medi(a|o)
  25: cuarto
  50: mitad, medi(o|a)
  75: tres cuartos, alta
  100: máxim(o|a), tope, toda, plena

seconds:
  1: segundo[s]
  60: minuto[s], min
  900: cuarto[s] de hora
  1800: media hora
  3600: hora[s]
  5400: hora y media

hours:
  0: medianoche
  12: mediodía

day_parts:
  0: am, (de|por) la (mañana|madrugada)
  12: pm, (de la|por la|esta) tarde
  17: (de la|por la|esta) noche

color_first: false

colors:
  white: blanco, blanc(a|os|as), blanco (cálido|frío)
  black: negro
  red: rojo, roj(a|os|as)
  orange: naranja, anaranjado, ámbar
  yellow: amarillo, amarill(a|os|as)
  green: verde, verdes, esmeralda, emerald
  blue: azul, azules
  purple: morado, morada, lila, púrpura, violeta
  brown: marrón, café
  pink: rosa, rosad(o|a), rose
  turquoise: turquesa, cian
  magenta: magenta
  gold: dorado, dorada, oro, gold
  lavender: lavanda, lavender
  peachpuff: melocotón, durazno, peach

whites: ""

things: >-
  televisión, televisor, tele, chimenea, fuego, vela[s], antorcha, cortina[s], escáner,
  lámpara de lava, guirnalda[s], luces de navidad, navidad, estanque, cascada, agua, sirena,
  tráfico, ecualizador, escuchando

endings: [s, es]

sounds:
  v: b
  (?<!c)h: ""
  c(?=[ei])|z: s
  qu|c(?!h): k
  g(?=[ei]): j
  ll: y
  "[aeiou]+": a

effects:
  Candle: luz de [las|una] vela[s]
  Fireplace: fuego, llama[s], fogata, fuego de [la] chimenea
  Breathing: respirar, pulso
  Heartbeat: latido[s] de[l] corazón
  Sunrise: salida del sol, alba
  Sunset: puesta de[l] sol, ocaso
  Television: tele, televisor
  Aurora: aurora[s] boreal[es]
  Ocean: mar, olas, agua
  Shoreline: playa
  Raindrops: lluvia, gotas
  Thunderstorm: tormenta eléctrica, rayos, relámpago[s]
  Starry Night: estrellas, cielo estrellado
  Color Loop: (ciclo|cambio|bucle) de color[es], colores cambiantes
  Comet: estrella fugaz, meteoro
  Meteor Shower: lluvia de (estrellas|meteoritos), estrellas fugaces
  Bouncing Balls: pelotas, bolas
  Twinkle: destello[s], centellear, titilar
  Fairy Lights: navidad, luces (de navidad|navideñas|de hadas), navideño
  Disco: discoteca, fiesta
  Strobe: estrobo, [luz|luces] estroboscópic(a|o)[s]
  Spooky Eyes: ojos
  Police: luces de [la] policía, sirena
  Snowfall: nieve, copos
  Beating Heart: corazón
palettes:
  Autumn: otoñal
  Christmas: navideñ(o|a)
  Ocean: mar, marinos, oceánicos
  Spring: primaveral
  Dusk: atardecer

fixed_sentences:
  - "pon el efecto {effect} en {light}"
  - "pon el preajuste {preset} en {light}"
  - "pon la paleta {palette} en {light}"
  - "(acelera|ralentiza) el efecto [en {light}]"
  - "detén el efecto [en {light}]"

answers:
  and: "{first} y {last}"
  or: "{first} o {last}"
  set: He puesto {lights} en {look}
  is_set: "{lights} está en {look}"
  speed: velocidad {level}
  intensity: intensidad {level}
  brightness: "{level} % de brillo"
  stopped: He detenido el efecto en {lights}
  paused: He pausado el efecto en {lights}
  resumed: El efecto en {lights} sigue
  speed_up: He acelerado el efecto en {lights}
  speed_down: He ralentizado el efecto en {lights}
  intensity_up: He intensificado el efecto en {lights}
  intensity_down: He suavizado el efecto en {lights}
  no_speed_up: El efecto en {lights} no puede ir más rápido
  no_speed_down: El efecto en {lights} no puede ir más lento
  no_intensity_up: El efecto en {lights} no puede ser más intenso
  no_intensity_down: El efecto en {lights} no puede ser menos intenso
  off_after: Apagaré {lights} en {time}
  no_timer: No hay ningún temporizador en {lights}
  timer_cancelled: He cancelado el temporizador de {lights}
  off_already: "{lights} ya no tiene luz, así que no he puesto ningún temporizador"
  not_later: Solo puedo apagar {lights} a una hora o dentro de unos minutos. No he cambiado nada
  agent_too_old: El agente de {lights} es demasiado antiguo para eso
  no_color: "{name} no puede ser de color {color}, así que no he cambiado nada"
  unused: No verás {look} hasta que un efecto lo use
  hour: una hora
  hours: "{count} horas"
  minute: un minuto
  minutes: "{count} minutos"
  second: un segundo
  seconds: "{count} segundos"
  no_effect: No hay ningún efecto llamado {name} en {lights}
  no_palette: No hay ninguna paleta llamada {name} en {lights}
  no_preset: No hay ningún preajuste llamado {name} en {lights}
  no_playlist: No hay ninguna lista llamada {name} en {lights}
  no_other: No hay otra opción en {lights}
  no_effect_running: No hay ningún efecto en marcha en {lights}
  not_running: "{name} no está en marcha en {lights}"
  which_look: Podría ser {names}, así que no he cambiado nada
  which_light: Dime a qué luz te refieres
  which_area: Hay varias luces con ese nombre. Di también el área
  unclear: Lo siento, no he entendido cómo ajustar {lights}
  unavailable: No puedo conectar con {lights}
  forbidden: Lo siento, no tienes permiso para controlar esa luz
  failed: Lo siento, algo ha fallado en Pixelwire
