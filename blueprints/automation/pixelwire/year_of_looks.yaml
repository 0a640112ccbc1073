blueprint:
  name: Pixelwire year of looks
  description: >-
    Turns your lights on at dusk and off at a set time, with an everyday look and other looks for
    holidays. A light that someone has set by hand is left alone.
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
    everyday:
      name: Everyday look
      description: >-
        Pick a ready look, or type the name of a preset, a playlist or an effect.
        With "none", the lights come on only for the occasions below.
      default: Warm Glow
      selector: &look
        select:
          custom_value: true
          options: &ready
            - Warm Glow
            - Classic Bulbs
            - Cool Accents
            - Soft Twinkle
            - Garden Party
            - Spring Blossom
            - Summer Evening
            - Autumn Leaves
            - Winter Frost
            - Golden New Year
            - Lunar New Year
            - Valentine
            - Saint Patrick
            - Holi
            - Ramadan and Eid
            - Easter
            - Pride
            - Red, White and Blue
            - Halloween Night
            - Diwali
            - Hanukkah
            - Classic Christmas
            - Christmas Candy
            - Kwanzaa
            - none
    occasions:
      name: Occasions
      description: >-
        Give each its first and last day, or words from the title of a calendar event. The days come
        back every year, whichever year you pick. Where occasions overlap, the shortest wins.
      default: []
      selector:
        object:
          multiple: true
          label_field: look
          description_field: first_day
          fields:
            look: {label: Look, required: true, selector: *look}
            first_day: {label: First day, selector: {date: }}
            last_day: {label: Last day (if more than one), selector: {date: }}
            event: {label: Or words in a calendar event, selector: {text: }}
    calendars:
      name: Calendars (optional)
      description: >-
        Where to look for the words of an occasion, such as a calendar of holidays. An event whose
        title is the name of a look shows that look, with no occasion.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: calendar
    after_sunset:
      name: Turn on
      default: "00:15:00"
      selector:
        select:
          mode: dropdown
          options:
            - {value: "-01:00:00", label: 1 hour before sunset}
            - {value: "-00:30:00", label: 30 minutes before sunset}
            - {value: "00:00:00", label: At sunset}
            - {value: "00:15:00", label: 15 minutes after sunset}
            - {value: "00:30:00", label: 30 minutes after sunset}
            - {value: "01:00:00", label: 1 hour after sunset}
    off_time:
      name: Turn off at
      default: "23:00:00"
      selector:
        time:

mode: queued
max: 50

variables:
  lights: !input lights
  everyday: !input everyday
  occasions: !input occasions
  calendars: !input calendars
  after_sunset: !input after_sunset
  off_time: !input off_time
  ready_looks: *ready
  cause: "{{ trigger.id | default('by hand') }}"
  # A night runs from noon to noon, and has the date of its evening. Times are timestamps.
  night: "{{ (now() - timedelta(hours=12)).date() }}"
  noon_at: "{{ as_local(as_datetime(night ~ ' 12:00')).timestamp() }}"
  off_at: >-
    {{ as_local(as_datetime(night ~ ' ' ~ off_time)
                + timedelta(days=1 if off_time < '12' else 0)).timestamp() }}
  # Once the sun has set, tomorrow's sunset stands in for today's. It is a few minutes off.
  dusk_at: >-
    {{ noon_at + (as_timestamp(state_attr('sun.sun', 'next_setting'), noon_at + 6 * 3600)
                  + as_timedelta(after_sunset).total_seconds() - noon_at) % 86400 }}
  evening: >-
    {{ cause == 'by hand' or ((cause == 'dusk' or now().timestamp() >= dusk_at)
                              and now().timestamp() < off_at) }}
  # The last dusk or time to turn off. Whatever missed it catches up, and nothing else changes.
  changed_at: >-
    {{ dusk_at - 600 if evening else off_at - (86400 if now().timestamp() < off_at else 0) }}
  due: >-
    {% if cause in ('dusk', 'bedtime', 'by hand')
          or as_timestamp(this.attributes.last_triggered | default(none), 0) < changed_at %}
      {{ [lights] | flatten }}
    {% elif cause == 'back' and trigger.from_state.last_changed.timestamp() < changed_at %}
      {{ [trigger.entity_id] }}
    {% else %}
      []
    {% endif %}

triggers:
  - {trigger: sun, event: sunset, offset: !input after_sunset, id: dusk}
  - {trigger: time, at: !input off_time, id: bedtime}
  - {trigger: state, entity_id: !input lights, from: unavailable, id: back}
  - {trigger: homeassistant, event: start}
  - {trigger: event, event_type: automation_reloaded}

conditions:
  - alias: A light is due, and can be reached
    condition: template
    value_template: "{{ due | select('has_value') | list != [] }}"

actions:
  - alias: After a restart the lights come back one by one
    wait_template: "{{ due | reject('has_value') | list == [] }}"
    timeout: "{{ 0 if cause in ('dusk', 'bedtime', 'by hand') else 60 }}"
  - if: "{{ calendars != [] }}"
    then:
      - action: calendar.get_events
        target:
          entity_id: "{{ [calendars] | flatten | select('has_value') | list }}"
        data:
          start_date_time: "{{ (dusk_at if evening else changed_at - 86400) | timestamp_local }}"
          end_date_time: >-
            {{ ([noon_at + 11 * 3600, dusk_at + 60] | max if evening else changed_at) | timestamp_local }}
        response_variable: agenda
        continue_on_error: true
  - repeat:
      for_each: "{{ due | select('has_value') | list }}"
      sequence:
        - variables:
            titles: >-
              {{ (agenda | default({})).values() | map(attribute='events') | sum(start=[])
                 | map(attribute='summary') | map('trim') | list }}
            # Lists, as a look called 2027 would not stay text by itself.
            from_titles: >-
              {% set known = ready_looks + (state_attr(repeat.item, 'effect_list') or []) %}
              {{ titles | select('in', known) | reject('eq', 'off') | list }}
            wanted: >-
              {% set found = namespace(looks=[]) %}
              {% for each in occasions %}
                {% set first = (each.first_day | default(each.last_day) | default('') | string)[-5:] %}
                {% set last = (each.last_day | default(first, true) | string)[-5:] %}
                {% set day = night[-5:] %}
                {% if each.event | default('') and each.event | lower in titles | join('\n') | lower %}
                  {% set found.looks = found.looks + [(0, each.look)] %}
                {% elif first and (first <= day <= last if first <= last else day >= first or day <= last) %}
                  {% set days = (as_datetime('2000-' ~ last) - as_datetime('2000-' ~ first)).days % 366 %}
                  {% set found.looks = found.looks + [(days, each.look)] %}
                {% endif %}
              {% endfor %}
              {% set fitting = found.looks | sort(attribute=0) | map('last') | list %}
              {{ (fitting + from_titles + [everyday])[:1] | reject('eq', 'none') | list }}
            # On with a look that is not of this schedule, or with one that has been changed.
            by_hand: >-
              {% set ours = ([everyday] + occasions | map(attribute='look') | list + from_titles)
                            | map('lower') | list %}
              {{ is_state(repeat.item, 'on')
                 and state_attr(repeat.item, 'preset') | default('', true) | lower not in ours
                 and state_attr(repeat.item, 'effect') | default('', true) | lower not in ours }}
        - choose:
            - conditions: "{{ evening and wanted != [] and (cause == 'by hand' or not by_hand) }}"
              sequence:
                - action: pixelwire.set_look
                  target:
                    entity_id: "{{ repeat.item }}"
                  data: "{{ dict(effect=wanted[0], transition=3) }}"
                  continue_on_error: true
                - alias: A plain effect would keep the colours and gaps of the look before it
                  condition: template
                  value_template: >-
                    {{ is_state_attr(repeat.item, 'effect', wanted[0])
                       and state_attr(repeat.item, 'look') is not none
                       and state_attr(repeat.item, 'preset') is none }}
                - action: pixelwire.set_look
                  target:
                    entity_id: "{{ repeat.item }}"
                  data:
                    palette: Default
                    speed: 50
                    intensity: 50
                    size: 1
                    gap: 0
                    background: none
                    transition: 3
                  continue_on_error: true
            - conditions: "{{ not evening and not by_hand and is_state(repeat.item, 'on') }}"
              sequence:
                - action: light.turn_off
                  target:
                    entity_id: "{{ repeat.item }}"
                  data:
                    transition: 3
                  continue_on_error: true
