// Colours come from the theme. Only the picture is always dark, as light needs the dark to glow.

export const STYLES = `
:host {
  display: block;
  --accent: var(--primary-color);
  --well: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
  --well-hover: color-mix(in srgb, var(--primary-text-color) 11%, transparent);
  --chosen: color-mix(in srgb, var(--accent) 22%, transparent);
  --radius: 12px;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
ha-card { height: 100%; container-type: inline-size; }
ha-icon { --mdc-icon-size: 20px; display: flex; flex: none; }
fieldset { border: 0; margin: 0; padding: 0; min-width: 0; }
fieldset:disabled { opacity: 0.45; pointer-events: none; }
button, input { font: inherit; color: inherit; border: 0; background: none; margin: 0; padding: 0; }
button { cursor: pointer; -webkit-tap-highlight-color: transparent; transition: background 0.15s; }
fieldset:enabled button:disabled, .power:disabled { opacity: 0.45; pointer-events: none; }
button:focus-visible, :is(.slider, .wheel, .field, .search, .stepper):has(input:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 1px;
}

.body { padding: 12px; }
.stack { display: flex; flex-direction: column; gap: 10px; }
.pair { display: flex; gap: 10px; }
.pair > * { flex: 1; min-width: 0; }
.pair > .bare { flex: none; align-self: center; }
.pair:not(:has(> :not([hidden]))) { display: none; }
.lines { display: flex; flex: 1; flex-direction: column; min-width: 0; text-align: start; }
.lines > *, .label, .caption { max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

.header { display: flex; align-items: center; gap: 8px; }
.header .lines { padding: 0 4px; border-radius: 6px; }
.title { font-size: 16px; font-weight: 500; line-height: 22px; }
.status { font-size: 13px; line-height: 18px; color: var(--secondary-text-color); }
.power { display: grid; place-items: center; flex: none; width: 42px; height: 42px; border-radius: 50%;
  background: var(--well); color: var(--secondary-text-color); }
.power ha-icon { --mdc-icon-size: 24px; }
.power[aria-checked="true"] { background: var(--accent); color: var(--text-primary-color, #fff); }
.header .chip { flex: none; }
.bare { display: grid; place-items: center; flex: none; width: 38px; height: 38px; border-radius: 50%;
  color: var(--secondary-text-color); }
.hint { display: flex; align-items: center; gap: 6px; padding: 0 4px; font-size: 13px; line-height: 18px;
  color: var(--secondary-text-color); }
:is(.hint, .warning) ha-icon { --mdc-icon-size: 14px; color: var(--warning-color); }
.notice { padding: 12px; border-radius: var(--radius);
  background: color-mix(in srgb, var(--warning-color) 16%, transparent); }
.refusal { padding: 8px 12px; font-size: 13px; line-height: 18px; overflow-wrap: anywhere;
  background: color-mix(in srgb, var(--error-color) 14%, transparent); }
:is(.field, .stepper):has([aria-invalid]) { box-shadow: inset 0 0 0 1px var(--error-color); }

.picture { position: relative; height: 106px; overflow: hidden; isolation: isolate; border-radius: var(--radius);
  background: #0a0b10; -webkit-tap-highlight-color: transparent; }
.picture.tappable { cursor: pointer; }
.picture canvas { position: absolute; inset: 0; width: 100%; height: 100%; pointer-events: none; }
.halo { filter: blur(17px) saturate(1.25); opacity: 0.85; }
.bloom { filter: blur(4px); opacity: 0.9; }
[data-shape="panel"] .halo { opacity: 0.6; }
[data-shape="panel"] .bloom { filter: blur(3px); opacity: 0.6; }
[data-shape="solid"] { cursor: grab; touch-action: pan-y; user-select: none; -webkit-user-select: none; }
[data-shape="solid"] .halo { opacity: 0.6; }
.turner { z-index: 1; margin: -52px 4px 4px auto; color: #fff; }
.picture:is([hidden], :not([data-shape="solid"])) + .turner { display: none; }

.slider { position: relative; display: flex; align-items: center; gap: 8px; height: 42px; padding: 0 12px;
  overflow: hidden; border-radius: var(--radius); font-size: 13px; cursor: ew-resize; touch-action: pan-y;
  user-select: none; -webkit-user-select: none;
  background: linear-gradient(90deg, var(--chosen) var(--filled), var(--well) var(--filled)); }
.slider::before { content: ""; position: absolute; bottom: 0; left: 0; width: var(--filled); height: 3px;
  background: var(--accent); }
.slider input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; direction: ltr;
  pointer-events: none; }
.slider .caption { flex: 1; }
.figure { font-variant-numeric: tabular-nums; font-weight: 500; }

.colors { display: flex; align-items: center; gap: 6px; padding: 2px; }
.dots { display: contents; }
.dots button, .wheel { position: relative; flex: 1; aspect-ratio: 1; max-width: 36px; border-radius: 50%; }
.colors { justify-content: space-between; }
.colors.many { display: grid; grid-template-columns: repeat(7, minmax(0, 36px)); }
.dots .label { display: none; }
.dots .swatch { position: absolute; inset: 0; border-radius: 50%; transition: inset 0.15s; }
.dots [aria-pressed="true"] { box-shadow: inset 0 0 0 2px var(--primary-text-color); }
.dots [aria-pressed="true"] .swatch { inset: 4px; }
.swatch { display: block; box-shadow: inset 0 0 0 1px rgb(128 128 128 / 22%); }
.wheel { background: radial-gradient(closest-side, #fff, transparent),
  conic-gradient(red, yellow, lime, cyan, blue, magenta, red); }
.wheel input { position: absolute; inset: 0; width: 100%; height: 100%; opacity: 0; cursor: pointer; }

.picker { display: flex; align-items: center; gap: 6px; height: 50px; padding: 0 8px 0 12px;
  border-radius: var(--radius); background: var(--well); }
.picker .caption, .heading { font-size: 11px; line-height: 15px; color: var(--secondary-text-color); }
.picker .value { font-size: 14px; font-weight: 500; line-height: 19px; }
.picker ha-icon { color: var(--secondary-text-color); transition: rotate 0.15s; }
.picker[aria-expanded="true"] ha-icon { rotate: 180deg; }
.sample .swatch { width: 44px; height: 20px; border-radius: 10px; }
.for-effects .sample { display: none; }
.drawer { overflow: hidden; border: 1px solid var(--divider-color); border-radius: var(--radius); }
.drawer .choices { position: relative; display: grid; gap: 2px; max-height: 250px; overflow-y: auto; padding: 6px;
  scroll-padding: 6px; scrollbar-width: thin; }
.drawer .choices:empty, .nothing:empty, .legend:empty { display: none; }
.drawer button:focus-visible, .drawer .search:has(:focus-visible) { outline-offset: -2px; }
.legend { padding: 6px 12px; font-size: 11px; line-height: 15px; border-top: 1px solid var(--divider-color); }
.nothing { padding: 14px 12px; font-size: 13px; color: var(--secondary-text-color); }
.search { display: flex; align-items: center; gap: 8px; height: 40px; padding: 0 12px; font-size: 14px;
  border-bottom: 1px solid var(--divider-color); border-radius: 11px 11px 0 0; }
.search ha-icon, input::placeholder { color: var(--secondary-text-color); }
.search input { flex: 1; min-width: 0; height: 100%; outline: 0; }
.heading { grid-column: 1 / -1; margin: 8px 6px 2px; text-transform: uppercase; letter-spacing: 0.06em; }
.effects { grid-template-columns: repeat(auto-fill, minmax(132px, 1fr)); }
.effects button { display: flex; align-items: center; gap: 8px; min-width: 0; height: 36px; padding: 0 6px;
  border-radius: 9px; font-size: 13px; }
.effects .label { line-height: 15px; max-height: 30px; text-align: start; white-space: normal; }
.effects .warning { margin-inline-start: -5px; }
.effects .swatch { flex: none; width: 22px; height: 22px; border-radius: 7px; background-color: var(--tint, var(--well)); }

.presets, .tabs { display: flex; flex-wrap: wrap; gap: 6px; }
.tasks { display: flex; gap: 6px; max-width: 100%; }
.presets .chips { display: contents; }
.chips button, .chip { display: flex; align-items: center; gap: 4px; max-width: 100%; height: 34px; padding: 0 13px;
  border-radius: 17px; font-size: 13px; background: var(--well); }
:is(.chips button, .chip) ha-icon { --mdc-icon-size: 16px; margin-inline-start: -3px; }
.chip.even { align-self: start; }
.chip.round { padding: 0 9px; }
.chip.round ha-icon { margin: 0; }
.chip.quiet { background: none; color: var(--secondary-text-color); box-shadow: inset 0 0 0 1px var(--divider-color); }
.tabs { gap: 2px; padding: 3px; border-radius: var(--radius); background: var(--well); }
.tabs button { display: flex; flex: 1 1 auto; align-items: center; justify-content: center; min-width: 0; height: 32px;
  padding: 0 12px; border-radius: 9px; font-size: 13px; }
.swatches { grid-template-columns: repeat(auto-fill, minmax(84px, 1fr)); }
.swatches button { display: flex; flex-direction: column; gap: 3px; min-width: 0; padding: 6px 6px 4px;
  border-radius: 9px; font-size: 12px; }
.swatches .swatch { width: 100%; height: 22px; border-radius: 6px; }

.field { display: flex; height: 42px; border-radius: var(--radius); background: var(--well); font-size: 14px; }
.field > ha-icon { align-self: center; margin-inline: 12px -4px; color: var(--secondary-text-color); }
.field input { flex: 1; min-width: 0; padding: 0 12px; outline: 0; }
:is(.field, .search) input { font-size: 16px; } /* an iPhone zooms in on a smaller one */
.field button { padding: 0 14px; border-radius: var(--radius); color: var(--accent); font-weight: 500; }

@media (hover: hover) {
  :is(.chips, .tabs, .drawer, .field) button:hover, .chip:hover, .bare:hover, .picker:hover { background: var(--well-hover); }
}
:is(.choices:not(.dots) button, .chip, .chip.quiet)[aria-pressed="true"] {
  background: var(--chosen); box-shadow: inset 0 0 0 1px var(--accent); }
@container (max-width: 400px) {
  .pair .slider ha-icon { display: none; }
  .sample .swatch { width: 24px; }
}
@container (max-width: 290px) {
  .slider ha-icon { display: none; }
  .pair { flex-direction: column; }
  .pair > * { flex: none; }
  .colors { display: grid; grid-template-columns: repeat(5, 1fr); }
}
@container (max-width: 220px) {
  .header .bare { display: none; } /* too narrow for the edit mode */
}
@media (prefers-reduced-motion: reduce) { * { transition: none !important; } }
@media (forced-colors: active) {
  .picture, .swatch, .wheel { forced-color-adjust: none; }
  .slider, .picker, .field, [aria-pressed="true"], [aria-checked="true"] { border: 1px solid; }
}
`;
