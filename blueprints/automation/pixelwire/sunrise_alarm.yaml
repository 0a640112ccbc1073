blueprint:
  name: Pixelwire sunrise alarm
  description: >-
    Wakes you with a red glow that grows into daylight by your wake-up time.
    Turning the light off ends it.
  domain: automation
  author: Pixelwire
  homeassistant:
    min_version: 2026.10.0
  input:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            domain: light
            integration: pixelwire
    wake_time:
      name: Wake-up time
      description: The sun is fully up at this time.
      default: "07:00:00"
      selector:
        time:
    days:
      name: Days
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - {value: mon, label: Monday}
            - {value: tue, label: Tuesday}
            - {value: wed, label: Wednesday}
            - {value: thu, label: Thursday}
            - {value: fri, label: Friday}
            - {value: sat, label: Saturday}
            - {value: sun, label: Sunday}
    minutes:
      name: Length of the sunrise
      default: 20
      selector:
        number:
          min: 3
          max: 40
          unit_of_measurement: min
    brightness:
      name: Final brightness
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"

mode: queued
max: 50

trigger_variables:
  wake_time: !input wake_time
  minutes: !input minutes

variables:
  lights: !input lights
  days: !input days
  brightness_pct: !input brightness
  # The effect takes 10 minutes at speed 50, and half as long for each 25 more.
  speed: "{{ (50 + 25 * log(10 / minutes, 2)) | round }}"

# No run waits for the sunrise to end, because a restart of Home Assistant would lose it.
triggers:
  - trigger: time
    at: >-
      {{ (as_datetime('2000-01-02 ' ~ wake_time) - timedelta(minutes=minutes)).time() }}
    id: dawn
  - trigger: time
    at: !input wake_time
  - trigger: state
    entity_id: !input lights
    attribute: effect
    from: Sunrise
    id: ended
  - trigger: state
    entity_id: !input lights
    from: unavailable
  - trigger: homeassistant
    event: start

actions:
  - if: "{{ trigger.id | default('dawn') == 'dawn' }}"
    then:
      - alias: You wake up on one of the days
        condition: template
        value_template: >-
          {{ trigger.id is undefined or ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun']
             [(now() + timedelta(minutes=minutes)).weekday()] in days }}
      - alias: Start from the dark, even if yesterday's sun is still up
        action: light.turn_off
        target:
          entity_id: !input lights
        data:
          transition: 0
      - action: pixelwire.set_look
        target:
          entity_id: !input lights
        data:
          effect: Sunrise
          palette: Default
          speed: "{{ speed }}"
          brightness: "{{ (brightness_pct * 2.55) | round }}"
          transition: "{{ minutes * 60 / 10 }}"
    else:
      - variables:
          sunlit: "{{ [lights] | flatten | select('is_state_attr', 'effect', 'Sunrise') | list }}"
          rising: "{{ 0 < (today_at(wake_time) - now()).total_seconds() % 86400 <= minutes * 60 }}"
          over: >-
            {{ ([trigger.entity_id] | reject('in', sunlit) | list if trigger.id == 'ended'
                else [] if rising else sunlit) | select('is_state_attr', 'speed', speed) | list }}
      - condition: template
        value_template: "{{ over | count > 0 }}"
      - alias: Give each light its normal speed back once its sunrise is over
        action: pixelwire.set_look
        target:
          entity_id: "{{ over }}"
        data:
          speed: 50
          turn_on: false
