# What a release's manual showed, or a module's `__all__` listed. Add to it; take nothing out.
# `takes` has the parameters, with "?" after an optional one, and `has` any other attributes.
edge_agent.config.model:
  Config:
    takes: id state_dir mqtt strips palettes? palette_stops? effects_dir? sound?
  MqttConfig:
    takes: host port? username? password? tls? discovery_prefix? keepalive_s?
  SegmentConfig:
    takes: id name start pixels reverse? mirror? ring?
  StripConfig:
    takes: id name pixels chip order gpio? output? allow_unsteady_clock? capture? gamma?
      white_balance? white_kelvin? max_current_ma? supply? relay? voltage? max_fps? transition_s?
      power_on? reverse? mirror? ring? skip? group? segments? grid? map_note? font_file? ddp? e131?
      artnet? wled_udp? remote_config? edited? entry?
    has: chain
  SupplyConfig:
    takes: name max_current_ma relay?
  TlsConfig:
    takes: ca_file? cert_file? key_file?
edge_agent.render.effects:
  EFFECTS:
  Canvas:
    takes: width height? ring?
    has: pixels
  Draw:
  Effect:
    takes: name description category controls palette layout prepare aliases? length_s? flashes?
      tells_time? listens?
  Floats:
  Knobs:
    takes: color intensity palette twelve_hours? date? sound?
  Sound:
    takes: presence? level? peak? bass? mid? treble? bands hits hit_count? bpm? beats? trail
      trail_age_s?
    has: past
  effect:
    takes: name category? controls? palette? layout? aliases? length_s? flashes? tells_time?
      listens? on_grid?
  shade:
    takes: colors levels
edge_agent.render.fonts:
  Font:
    takes: rows path?
    has: draw icon paint
  load_font:
    takes: path rows
edge_agent.render.grid:
  Grid:
    takes: width height cells unplaced?
edge_agent.render.palettes:
  MAX_COLORS:
  PALETTES:
  Palette:
    takes: name colors stops?
    has: around at color from_colors pick swatch
  gradient:
    takes: colors pixels
edge_agent.streams:
  Receivers:
    takes: strips deliver fault?
    has: close resize start
edge_agent.streams.ports:
  PORTS:
  ArtnetPort:
    takes: inputs fault groups?
    has: close drain input_of protocol rejoin tend
  DdpPort:
    takes: inputs fault groups?
    has: close drain input_of protocol rejoin tend
  E131Port:
    takes: inputs fault
    has: close drain input_of protocol rejoin tend
  Port:
    takes: inputs fault groups?
    has: close drain rejoin tend
  WledUdpPort:
    takes: inputs fault groups?
    has: close drain input_of protocol rejoin tend
edge_agent.lights.state:
  StripState:
edge_agent.advice:
  either:
