# Model-translated from en.yaml.
configuration:
  strips:
    name: Rubans
    description: Une entrée par broche de données. Les segments, les matrices et l'ordre des couleurs
      se règlent dans l'intégration Pixelwire.
    fields:
      name:
        name: Nom
        description: Le nom de la lumière.
      pixels:
        name: Pixels
        description: Combien le ruban en compte.
      chip:
        name: Puce
        description: Le type de LED, indiqué sur la bobine ou par le vendeur.
      order:
        name: Ordre des couleurs
        description: Seulement s'il diffère de celui de la puce, comme WCX pour un blanc chaud et un
          blanc froid seuls.
      host:
        name: Carte WLED
        description: Nom ou adresse de la carte WLED, ou d'un autre récepteur DDP, qui porte le
          ruban. Aucune broche n'est nécessaire, et la puce devient facultative.
      port:
        name: Port de la carte
        description: Pour DDP. Par défaut 4048.
      hand_back:
        name: Libérer la carte
        description: Tant que la lumière est éteinte, la carte affiche son propre effet.
      gpio:
        name: Broche de données (GPIO)
        description: Par défaut GPIO 10, soit la broche 19 du connecteur. Les autres demandent un
          Pi 4 ou 5.
      max_current_ma:
        name: Limite de courant (mA)
        description: Indiquez 80 % du courant nominal de l'alimentation. Par défaut 2000.
      power_on:
        name: Au démarrage
        description: restore, la valeur par défaut, rétablit le dernier aspect.
      stream:
        name: Flux en direct
        description: Ouvre un port pour un programme comme LedFx, Hyperion ou xLights.
      universe:
        name: Premier univers
        description: Seulement pour e131 et artnet.
      start_channel:
        name: Premier canal
        description: Où ce ruban commence dans le flux. Par défaut 1.
      relay:
        name: Broche du relais (GPIO)
        description: Coupe l'alimentation du ruban tant qu'il est éteint.
      relay_active_low:
        name: Relais fermé à l'état bas
        description: Pour un module qui se ferme quand son entrée est à l'état bas.
      allow_unsteady_clock:
        name: Autoriser une horloge instable
        description: Envoie les données même si l'horloge du Pi peut varier. Le ruban peut alors passer
          au blanc maximal, au-delà de la limite de courant.
      clock_hz:
        name: Horloge (Hz)
        description: Pour les puces à fil d'horloge. Baissez-la si le bout du ruban scintille.
      full_level:
        name: Sans gradation fine
        description: Pour apa102, sk9822 et hd107s. Évite le scintillement à la caméra, mais les
          plus faibles luminosités ont moins de paliers.
  sound:
    name: Son
    description: Pour les effets qui suivent la musique. microphone est l'entrée audio de cette application
      ; sync est la synchronisation du son de WLED.
  sound_delay:
    name: Retard du son (secondes)
    description: Pour des enceintes qui jouent après la source.
  mqtt:
    name: Broker externe
    description: Laissez vide pour utiliser l'application Mosquitto broker.
    fields:
      host:
        name: Hôte
        description: Le nom ou l'adresse du broker.
      port:
        name: Port
        description: Par défaut 1883, ou 8883 avec TLS.
      username:
        name: Nom d'utilisateur
        description: Si le broker en demande un.
      password:
        name: Mot de passe
        description: Le mot de passe de cet utilisateur.
      tls:
        name: TLS
        description: Chiffre la connexion.
  id:
    name: Identifiant de l'agent
    description: Par défaut haos. Chaque agent d'un broker doit avoir le sien.
