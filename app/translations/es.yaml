# Model-translated from en.yaml.
configuration:
  strips:
    name: Tiras
    description: Una entrada por cada pin de datos. Los segmentos, las matrices y el orden de colores
      se ajustan en la integración Pixelwire.
    fields:
      name:
        name: Nombre
        description: El nombre de la luz.
      pixels:
        name: Píxeles
        description: Cuántos tiene la tira.
      chip:
        name: Chip
        description: El tipo de LED, según el rollo o la tienda.
      order:
        name: Orden de colores
        description: Solo si no es el habitual del chip, como WCX para solo blanco cálido y blanco
          frío.
      host:
        name: Placa WLED
        description: Nombre o dirección de la placa WLED u otro receptor DDP que tiene la tira. No
          necesita pin, y el chip pasa a ser opcional.
      port:
        name: Puerto de la placa
        description: Para DDP. Por defecto 4048.
      hand_back:
        name: Liberar la placa
        description: Mientras la luz está apagada, la placa muestra su propio efecto.
      gpio:
        name: Pin de datos (GPIO)
        description: Por defecto GPIO 10, que es el pin 19 del conector. Los demás necesitan una Pi
          4 o 5.
      max_current_ma:
        name: Límite de corriente (mA)
        description: Indica el 80 % de la corriente nominal de la fuente. Por defecto 2000.
      power_on:
        name: Al arrancar
        description: restore, el valor por defecto, recupera el último aspecto.
      stream:
        name: Transmisión en directo
        description: Abre un puerto para un programa como LedFx, Hyperion o xLights.
      universe:
        name: Primer universo
        description: Solo para e131 y artnet.
      start_channel:
        name: Primer canal
        description: Dónde empieza esta tira en la transmisión. Por defecto 1.
      relay:
        name: Pin del relé (GPIO)
        description: Corta la corriente de la tira mientras está apagada.
      relay_active_low:
        name: El relé cierra en bajo
        description: Para un módulo que cierra con la entrada a nivel bajo.
      allow_unsteady_clock:
        name: Permitir un reloj inestable
        description: Envía datos aunque el reloj del núcleo de la Pi pueda variar. La tira puede entonces
          ponerse toda blanca, por encima del límite de corriente.
      clock_hz:
        name: Reloj (Hz)
        description: Para chips con cable de reloj. Bájalo si el final parpadea.
      full_level:
        name: Sin atenuación fina
        description: Para apa102, sk9822 y hd107s. Evita el parpadeo en cámara, pero los brillos más
          bajos tienen menos pasos.
  sound:
    name: Sonido
    description: Para efectos que siguen la música. microphone es la entrada de audio de esta app;
      sync es la sincronización de sonido de WLED.
  sound_delay:
    name: Retardo del sonido (segundos)
    description: Para altavoces que suenan más tarde que la fuente.
  mqtt:
    name: Bróker externo
    description: Déjalo vacío para usar la app Mosquitto broker.
    fields:
      host:
        name: Host
        description: El nombre o la dirección del bróker.
      port:
        name: Puerto
        description: Por defecto 1883, u 8883 con TLS.
      username:
        name: Usuario
        description: Si el bróker lo pide.
      password:
        name: Contraseña
        description: La contraseña de ese usuario.
      tls:
        name: TLS
        description: Cifra la conexión.
  id:
    name: Id del agente
    description: Por defecto haos. Cada agente de un bróker necesita el suyo.
