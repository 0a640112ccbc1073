# Model-translated from en.yaml.
configuration:
  strips:
    name: Strips
    description: Eén item per datapin. Segmenten, matrices en kleurvolgorde stel je in de Pixelwire-integratie
      in.
    fields:
      name:
        name: Naam
        description: De naam van de lamp.
      pixels:
        name: Pixels
        description: Hoeveel de strip er heeft.
      chip:
        name: Chip
        description: Het type led, zoals op de rol of in de winkel vermeld.
      order:
        name: Kleurvolgorde
        description: Alleen als die afwijkt van de gewone van de chip, zoals WCX voor alleen warm en
          koud wit.
      host:
        name: WLED-bord
        description: Naam of adres van het WLED-bord of een andere DDP-ontvanger met de strip. Er is
          geen pin nodig, en de chip is dan optioneel.
      port:
        name: Poort van het bord
        description: Voor DDP. Standaard 4048.
      hand_back:
        name: Bord vrijgeven
        description: Zolang de lamp uit is, toont het bord zijn eigen beeld.
      gpio:
        name: Datapin (GPIO)
        description: Standaard GPIO 10, dat is pin 19 van de header. Voor de andere is een Pi 4 of
          5 nodig.
      max_current_ma:
        name: Stroomlimiet (mA)
        description: Geef 80% van de nominale stroom van de voeding op. Standaard 2000.
      power_on:
        name: Bij het starten
        description: restore, de standaard, zet de laatste toestand terug.
      stream:
        name: Livestream
        description: Opent een poort voor een programma zoals LedFx, Hyperion of xLights.
      universe:
        name: Eerste universe
        description: Alleen voor e131 en artnet.
      start_channel:
        name: Eerste kanaal
        description: Waar deze strip in de stream begint. Standaard 1.
      relay:
        name: Relaispin (GPIO)
        description: Haalt de stroom van de strip zolang die donker is.
      relay_active_low:
        name: Relais sluit bij laag
        description: Voor een module die sluit als de ingang laag is.
      allow_unsteady_clock:
        name: Wisselende klok toestaan
        description: Stuurt ook data als de kernklok van de Pi kan wisselen. De strip kan dan vol
          wit worden, voorbij de stroomlimiet.
      clock_hz:
        name: Klok (Hz)
        description: Voor chips met een klokdraad. Verlaag hem als het uiteinde flikkert.
      full_level:
        name: Niet fijn dimmen
        description: Voor apa102, sk9822 en hd107s. Voorkomt flikkeren op camera, maar de laagste
          helderheden worden grover.
  sound:
    name: Geluid
    description: Voor effecten die muziek volgen. microphone is de audio-ingang van deze app; sync
      is de geluidssync van WLED.
  sound_delay:
    name: Geluidsvertraging (seconden)
    description: Voor luidsprekers die later spelen dan de bron.
  mqtt:
    name: Externe broker
    description: Laat dit leeg om de app Mosquitto broker te gebruiken.
    fields:
      host:
        name: Host
        description: De naam of het adres van de broker.
      port:
        name: Poort
        description: Standaard 1883, of 8883 met TLS.
      username:
        name: Gebruikersnaam
        description: Als de broker erom vraagt.
      password:
        name: Wachtwoord
        description: Het wachtwoord van die gebruiker.
      tls:
        name: TLS
        description: Versleutelt de verbinding.
  id:
    name: Agent-id
    description: Standaard haos. Elke agent op een broker heeft een eigen id nodig.
