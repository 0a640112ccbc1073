# Model-translated from en.yaml.
configuration:
  strips:
    name: Streifen
    description: Ein Eintrag je Datenpin. Segmente, Matrizen und Farbreihenfolge stellst du in der
      Pixelwire-Integration ein.
    fields:
      name:
        name: Name
        description: Der Name der Leuchte.
      pixels:
        name: Pixel
        description: Wie viele der Streifen hat.
      chip:
        name: Chip
        description: Der LED-Typ, wie auf der Rolle oder im Shop angegeben.
      order:
        name: Farbreihenfolge
        description: Nur wenn sie von der üblichen des Chips abweicht, etwa WCX für nur Warmweiß und
          Kaltweiß.
      host:
        name: WLED-Board
        description: Name oder Adresse eines WLED-Boards oder anderen DDP-Empfängers, an dem der
          Streifen hängt. Es braucht keinen Pin, und der Chip ist dann optional.
      port:
        name: Port des Boards
        description: Für DDP. Standard ist 4048.
      hand_back:
        name: Board freigeben
        description: Solange die Leuchte aus ist, zeigt das Board sein eigenes Bild.
      gpio:
        name: Datenpin (GPIO)
        description: Standard ist GPIO 10, also Pin 19 der Stiftleiste. Die anderen brauchen einen
          Pi 4 oder 5.
      max_current_ma:
        name: Stromgrenze (mA)
        description: Gib 80 % des Nennstroms des Netzteils an. Standard ist 2000.
      power_on:
        name: Beim Start
        description: restore, der Standard, stellt den letzten Zustand wieder her.
      stream:
        name: Livestream
        description: Öffnet einen Port für ein Programm wie LedFx, Hyperion oder xLights.
      universe:
        name: Erstes Universum
        description: Nur für e131 und artnet.
      start_channel:
        name: Erster Kanal
        description: Wo dieser Streifen im Stream beginnt. Standard ist 1.
      relay:
        name: Relaispin (GPIO)
        description: Trennt den Streifen vom Strom, solange er dunkel ist.
      relay_active_low:
        name: Relais schließt bei Low
        description: Für ein Modul, das bei niedrigem Pegel schließt.
      allow_unsteady_clock:
        name: Schwankenden Takt erlauben
        description: Sendet auch, wenn der Kerntakt des Pi schwanken kann. Der Streifen kann dann
          voll weiß werden, über die Stromgrenze hinaus.
      clock_hz:
        name: Takt (Hz)
        description: Für Chips mit Taktleitung. Senke ihn, wenn das Ende flackert.
      full_level:
        name: Kein feines Dimmen
        description: Für apa102, sk9822 und hd107s. Verhindert Flackern vor der Kamera, macht aber
          die niedrigsten Helligkeiten gröber.
  sound:
    name: Ton
    description: Für Effekte, die der Musik folgen. microphone ist der Audioeingang dieser App, sync
      der Sound-Sync von WLED.
  sound_delay:
    name: Tonverzögerung (Sekunden)
    description: Für Lautsprecher, die später spielen als die Quelle.
  mqtt:
    name: Externer Broker
    description: Leer lassen, um die App Mosquitto broker zu verwenden.
    fields:
      host:
        name: Host
        description: Name oder Adresse des Brokers.
      port:
        name: Port
        description: Standard ist 1883, mit TLS 8883.
      username:
        name: Benutzername
        description: Falls der Broker einen verlangt.
      password:
        name: Passwort
        description: Das Passwort dieses Benutzers.
      tls:
        name: TLS
        description: Verschlüsselt die Verbindung.
  id:
    name: Agent-ID
    description: Standard ist haos. Jeder Agent an einem Broker braucht eine eigene.
