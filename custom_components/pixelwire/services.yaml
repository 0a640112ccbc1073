# choices.py adds the agents' names to the lists of effects, palettes, presets and playlists.
set_look:
  target: &lights
    entity:
      - integration: pixelwire
        domain: light
      - integration: group
        domain: light
  fields:
    effect:
      example: Rainbow
      selector:
        select:
          options: ['off']
          custom_value: true
    rgb_color:
      example: '[255, 128, 0]'
      selector:
        color_rgb:
    brightness:
      selector:
        number:
          min: 1
          max: 255
    speed:
      selector:
        number:
          min: 0
          max: 100
    intensity:
      selector:
        number:
          min: 0
          max: 100
    palette:
      example: Rainbow
      selector:
        select:
          options: [Default]
          custom_value: true
    transition:
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    more_options:
      collapsed: true
      fields:
        colors:
          example: '["#ff0000", "#ffffff"]'
          selector:
            text:
              type: color
              multiple: true
        speed_step:
          selector:
            number:
              min: -100
              max: 100
        intensity_step:
          selector:
            number:
              min: -100
              max: 100
        look:
          selector:
            text:
        colors_from:
          selector:
            entity:
              domain: [media_player, image]
        size:
          selector:
            number:
              min: 1
              max: 1000
              mode: box
        gap:
          selector:
            number:
              min: 0
              max: 1000
              mode: box
        background:
          example: '[0, 0, 80]'
          selector:
            color_rgb:
        paused:
          selector:
            boolean:
        turn_on:
          default: true
          selector:
            boolean:
        off_after:
          selector:
            number:
              min: 0
              max: 604800
              unit_of_measurement: seconds
              mode: box
        color_temp_kelvin:
          selector:
            color_temp:
              unit: kelvin
              min: 2000
              max: 6500
        rgbw_color:
          example: '[255, 128, 0, 50]'
          selector:
            object:
        rgbww_color:
          example: '[255, 128, 0, 0, 50]'
          selector:
            object:
        text:
          selector:
            text:
        preset:
          example: Evening
          selector:
            select:
              options: []
              custom_value: true
        playlist:
          selector:
            select:
              options: ['off']
              custom_value: true

alert:
  target: *lights
  fields:
    rgb_color:
      example: '[0, 128, 255]'
      selector:
        color_rgb:
    effect:
      default: pulse
      selector:
        select:
          options:
            - pulse
            - blink
            - solid
          custom_value: true
          translation_key: alert_effect
    duration:
      default: 5
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    brightness:
      selector:
        number:
          min: 1
          max: 255
    more_options:
      collapsed: true
      fields:
        alert_id:
          example: door
          selector:
            text:
        colors:
          example: '["#ff0000", "#ffffff"]'
          selector:
            text:
              type: color
              multiple: true
        priority:
          default: 50
          selector:
            number:
              min: 0
              max: 100
        speed:
          selector:
            number:
              min: 0
              max: 100
        intensity:
          selector:
            number:
              min: 0
              max: 100
        palette:
          example: Rainbow
          selector:
            select:
              options: [Default]
              custom_value: true

dismiss:
  target: *lights
  fields:
    alert_id:
      example: door
      selector:
        text:

progress:
  target: *lights
  fields:
    value:
      required: true
      example: 40
      selector:
        number:
          step: any
          mode: box
    rgb_color:
      example: '[0, 255, 0]'
      selector:
        color_rgb:
    duration:
      default: 10
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    brightness:
      selector:
        number:
          min: 1
          max: 255
    more_options:
      collapsed: true
      fields:
        min:
          default: 0
          selector:
            number:
              step: any
              mode: box
        max:
          default: 100
          selector:
            number:
              step: any
              mode: box
        thresholds:
          example: '[{"value": 80, "rgb_color": [255, 0, 0]}]'
          selector:
            object:
              multiple: true
              label_field: value
              translation_key: thresholds
              fields:
                value:
                  required: true
                  selector:
                    number:
                      step: any
                      mode: box
                rgb_color:
                  required: true
                  selector:
                    color_rgb:
        colors:
          example: '["#00ff00", "#ff0000"]'
          selector:
            text:
              type: color
              multiple: true
        reverse:
          selector:
            boolean:
        transition:
          selector:
            number:
              min: 0
              max: 604800
              step: 0.1
              unit_of_measurement: seconds
              mode: box

paint:
  target: *lights
  fields:
    ranges:
      required: true
      example: '[{"start": 0, "pixels": 10, "rgb_color": [255, 0, 0]}]'
      selector:
        object:
          multiple: true
          label_field: start
          description_field: pixels
          translation_key: ranges
          fields:
            start:
              selector:
                number:
                  min: 0
                  max: 65535
                  mode: box
            pixels:
              selector:
                number:
                  min: 1
                  max: 65535
                  mode: box
            rgb_color:
              selector:
                color_rgb:
            colors:
              selector:
                object:
    clear:
      default: false
      selector:
        boolean:
    transition:
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box

save_preset:
  target: *lights
  fields:
    name:
      required: true
      example: Evening
      selector:
        text:

rename_preset:
  target: *lights
  fields:
    name:
      required: true
      example: Evening
      selector:
        select:
          options: []
          custom_value: true
    new_name:
      required: true
      example: Dusk
      selector:
        text:

delete_preset:
  target: *lights
  fields:
    name:
      required: true
      example: Evening
      selector:
        select:
          options: []
          custom_value: true

save_playlist:
  target: *lights
  fields:
    name:
      required: true
      example: Party
      selector:
        text:
    presets:
      required: true
      example: '["Evening", "Disco"]'
      selector:
        select:
          options: []
          custom_value: true
          multiple: true
    duration:
      default: 30
      selector:
        number:
          min: 1
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    transition:
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    shuffle:
      default: false
      selector:
        boolean:
    repeat:
      default: true
      selector:
        boolean:

delete_playlist:
  target: *lights
  fields:
    name:
      required: true
      example: Party
      selector:
        select:
          options: []
          custom_value: true

export_presets:
  target: *lights
  fields:
    presets:
      example: '["Evening"]'
      selector:
        text:
          multiple: true
    playlists:
      example: '["Party"]'
      selector:
        text:
          multiple: true

import_presets:
  target: *lights
  fields:
    content:
      required: true
      selector:
        object:

save_palette:
  target: *lights
  fields:
    name:
      required: true
      example: Harbour
      selector:
        text:
    colors:
      required: true
      example: '["#0030ff", "#00e0c0"]'
      selector:
        text:
          type: color
          multiple: true
    more_options:
      collapsed: true
      fields:
        stops:
          example: '[0, 80]'
          selector:
            object:

delete_palette:
  target: *lights
  fields:
    name:
      required: true
      example: Harbour
      selector:
        select:
          options: []
          custom_value: true

configure:
  target: *lights
  fields:
    settings:
      required: true
      example: '{"pixels": 120}'
      selector:
        object:

show_message:
  target: *lights
  fields:
    text:
      required: true
      example: Dinner is ready
      selector:
        text:
    icon:
      example: washer
      selector:
        select:
          mode: dropdown
          sort: true
          translation_key: icon
          options:
            - sun
            - moon
            - cloud
            - partly_cloudy
            - rain
            - snow
            - storm
            - fog
            - wind
            - thermometer
            - drop
            - fire
            - door
            - window
            - lock
            - unlocked
            - washer
            - battery
            - battery_half
            - battery_low
            - bolt
            - bulb
            - warning
            - bell
            - up
            - down
            - steady
            - check
            - cross
            - heart
            - star
            - smile
            - sad
            - thumbs_up
            - home
            - mail
            - parcel
            - bin
            - car
            - alarm
            - music
            - party
            - cake
            - tree
            - cup
            - meal
    rgb_color:
      example: '[255, 128, 0]'
      selector:
        color_rgb:
    brightness:
      selector:
        number:
          min: 1
          max: 255
    speed:
      default: 50
      selector:
        number:
          min: 0
          max: 100
    repeat:
      default: 1
      selector:
        number:
          min: 1
          max: 100
          mode: box
    more_options:
      collapsed: true
      fields:
        media:
          selector:
            media:
              accept:
                - image/*
        path:
          example: www/heart.gif
          selector:
            text:
        message_id:
          example: temperature
          selector:
            text:
        scroll:
          selector:
            boolean:
        duration:
          default: 4
          selector:
            number:
              min: 0
              max: 604800
              step: 0.1
              unit_of_measurement: seconds
              mode: box

show_image:
  target: *lights
  fields:
    media:
      selector:
        media:
          accept:
            - image/*
    path:
      example: www/heart.gif
      selector:
        text:
    fit:
      default: contain
      selector:
        select:
          options:
            - contain
            - cover
            - stretch
          translation_key: fit
    duration:
      default: 10
      selector:
        number:
          min: 0
          max: 604800
          step: 0.1
          unit_of_measurement: seconds
          mode: box
    brightness:
      selector:
        number:
          min: 1
          max: 255
