# Model-written, before the vocabulary was. See ../README.md for the format.
"Pon la estantería en arcoíris": {shelf: {effect: Rainbow}}
"Dame luz de vela en la estantería": {shelf: {effect: Candle}}
"Estantería confeti": {shelf: {effect: Confetti}}
"¿Puedes poner la chimenea en la estantería, por favor?": {shelf: {effect: Fireplace}}
"Me gustaría el efecto aurora en mi escritorio": {desk: {effect: Aurora}}
"Activa el efecto arco iris en el escritorio": {desk: {effect: Rainbow}}
"Haz que el escritorio parezca una lámpara de lava": {desk: {effect: Lava Lamp}}
"Pon una tormenta en la estantería": {shelf: {effect: Thunderstorm}}
"Cambia el escritorio a cometa": {desk: {effect: Comet}}
"Muestra la nevada en el panel": {panel: {effect: Snowfall}}
"Oye, ¿podrías reproducir fuegos artificiales en la estantería?": {shelf: {effect: Fireworks}}
"Cambia el efecto del escritorio a respiración": {desk: {effect: Breathing}}
"Pon la estantería en modo discoteca": {shelf: {effect: Disco}}
"Pon fuego en la estantería": {shelf: {effect: Fireplace}}
"Luz estroboscópica en el escritorio": {desk: {effect: Strobe}}
"Enciende el efecto policía en el escritorio": {desk: {effect: Police}}
"Pon luces de Navidad en la estantería": {shelf: {effect: Fairy Lights}}
"Pon la estantería en ciclo de colores": {shelf: {effect: Color Loop}}
"Pon el efecto Starry Night en el escritorio": {desk: {effect: Starry Night}}
"Pon el efecto cohete en el panel": {panel: {effect: Skyrockets}}
"Pon lluvia de meteoro en el escritorio": {desk: {effect: Meteor Shower}}
"Pon el efecto vengala en la estantería": {shelf: {effect: Sparkler}}
"Pon el efecto calidoscopio en el escritorio": {desk: {effect: Kaleidoscope}}
"Pon el efecto plátano en la estantería": nothing
"Pon la paleta factura en el escritorio": nothing
"No pongas fuegos artificiales en la estantería": nothing
"Pon el efecto nevada en la estantería": nothing
"Pon la estantería en tarde": {shelf: {preset: evening}}
"Carga el preajuste lectura en el escritorio": {desk: {preset: reading}}
"Inicia la lista fin de semana en la estantería": {shelf: {playlist: weekend}}
"Acelera la estantería": {shelf: {speed: more}}
"Pon el escritorio un poco más lento": {desk: {speed: less}}
"El escritorio va demasiado rápido": {desk: {speed: less}}
"Pon la velocidad del escritorio al 80 por ciento": {desk: {speed: 80}}
"Velocidad de la estantería veinticinco": {shelf: {speed: 25}}
"Pon la estantería a máxima velocidad": {shelf: {speed: 100}}
"Sube la velocidad del efecto del escritorio": {desk: {speed: more}}
"Reduce la velocidad del escritorio un 10%": {desk: {speed: 40}}
"Ajusta la intensidad del efecto de la estantería a setenta": {shelf: {intensity: 70}}
"Haz el efecto de la estantería más intenso": {shelf: {intensity: more}}
"Un efecto menos intenso en el escritorio": {desk: {intensity: less}}
"Usa los colores del océano en la estantería": {shelf: {palette: Ocean}}
"Cambia la paleta del escritorio a otoño": {desk: {palette: Autumn}}
"Colores navideños en la estantería": {shelf: {palette: Christmas}}
"Arcoíris en la estantería a medio brillo": {shelf: {effect: Rainbow, brightness: 50}}
"Vela en el escritorio al 30%": {desk: {effect: Candle, brightness: 30}}
"Confeti con colores pastel en el escritorio": {desk: {effect: Confetti, palette: Pastel}}
"Un arcoíris lento en la estantería": {shelf: {effect: Rainbow, speed: less}}
"Pon un cometa rojo en el escritorio": {desk: {effect: Comet, color: [[255, 0, 0]]}}
"Pon la estantería y el escritorio en centelleo": {shelf: {effect: Twinkle}, desk: {effect: Twinkle}}
"Para la animación de la estantería": {shelf: {effect: "off"}}
"Detén la animación": {in: study, desk: {effect: "off"}}
"Vuelve a poner el escritorio normal": {desk: {effect: "off"}}
"Vuelve a la normalidad": {in: living_room, shelf: {effect: "off"}}
"Quita el efecto de la estantería": {shelf: {effect: "off"}}
"Sin efectos en el escritorio": {desk: {effect: "off"}}
"Siguiente efecto": {in: study, desk: {effect: Traffic}}
"Vuelve al efecto anterior en la estantería": {shelf: {effect: Bouncing Balls}}
"Prueba otro efecto en la estantería": {shelf: {effect: other}}
"Sorpréndeme": {in: living_room, shelf: {effect: other}}
"Elige un efecto aleatorio para el escritorio": {desk: {effect: other}}
"¿Qué efecto tiene la estantería?": {answer: [Pend, Pénd, Sling]}
"¿Cuál es el efecto del escritorio?": {answer: [Pend, Pénd, Sling]}
"¿A qué velocidad va la estantería?": {answer: ["50"]}
"Apaga la estantería en veinte minutos": {shelf: {off_after: 1200}}
"Apaga el escritorio dentro de media hora": {desk: {off_after: 1800}}
"Pon las luces de la planta alta en arcoíris": {desk: {effect: Rainbow}, panel: {effect: Rainbow}}
"Para los efectos de la planta baja": {shelf: {effect: "off"}}
"Luz de velas en el despacho": {desk: {effect: Candle}}
"Reproduce el efecto océano en el salón": {shelf: {effect: Ocean}}
"Disco en todas las tiras LED": {shelf: {effect: Disco}, desk: {effect: Disco}, panel: {effect: Disco}}
"Muestra el efecto plasma": {in: bedroom, panel: {effect: Plasma}}
"Pon la estantería en rojo": theirs
"Pon el escritorio de color rosa": theirs
"Pon la estantería en dorado": theirs
"Pon la estantería en blanco cálido": theirs
"Apaga la estantería": theirs
"Pon el escritorio al 40%": theirs
"Sube el brillo de la estantería": theirs
"¿Está encendida la estantería?": theirs
"Enciende la chimenea del salón": theirs
"Enciende la televisión en el salón": theirs
"Para las cortinas del salón": theirs
"Activa atardecer": theirs
"Pon la velocidad del ventilador al 80%": theirs
"Pon la velocidad del dormitorio al 30%": theirs
"Reproduce Tormenta en el salón": theirs
"Pon olas en el altavoz": theirs
"Reproduce la lista fin de semana en el salón": theirs
"Siguiente canción en el salón": theirs
"Para": theirs
"Pon velas en la lista de la compra": theirs
"Pon la lámpara de escritorio en arcoíris": theirs
"Apaga la lámpara de pie en diez minutos": theirs
"¿A qué hora es el amanecer?": theirs
"¿Qué es el efecto invernadero?": theirs
"Enciende la estantería al atardecer": nothing
"¿Hay fuego en el despacho?": theirs
