// The card: follows one light, and hands its state to the picture and the controls.

import { Colors } from "./colors.js";
import { checkConfig, editorForm, firstConfig } from "./config.js";
import { el } from "./dom.js";
import { Effects } from "./effects.js";
import { Header } from "./header.js";
import { covers } from "./layout.js";
import { Picture } from "./picture.js";
import { Presets } from "./presets.js";
import { STYLES } from "./styles.js";
import { subscribe } from "./subscription.js";
import { TextField } from "./text.js";
import { Choices, Slider } from "./widgets.js";

const decode = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

export class PixelwireCard extends HTMLElement {
  static getConfigForm = editorForm;
  static getStubConfig = firstConfig;

  #config;
  #hass;
  #description;
  #looks = {}; // by entity id: the effect, speed, preset and so on
  #problem;
  #selected; // the entity id of a segment
  #onScreen = false;
  #stopDescription;
  #stopFrames;

  /** Acts on the selected light, and says whether it worked. Home Assistant shows the error. */
  #call = (action, data = {}, entity_id = this.#selected ?? this.#config.entity) =>
    this.#hass.callService(...action.split("."), data, { entity_id }).then(
      () => true,
      () => false,
    );
  #callWhole = (action, data) => this.#call(action, data, this.#config.entity);

  #header = new Header(this.#call, this.#callWhole);
  #picture = new Picture((index) => this.#tap(index));
  #notice = el("div", { class: "notice", role: "status" });
  #parts = {
    segments: new Choices({ label: "Segments", kind: "tabs", onPick: (id) => this.#select(id) }),
    brightness: new Slider({
      label: "Brightness",
      symbol: "brightness-6",
      min: 1,
      onInput: (brightness_pct) => this.#call("light.turn_on", { brightness_pct }),
    }),
    color: new Colors(this.#call),
    effects: new Effects(this.#call),
    text: new TextField(this.#call),
    presets: new Presets(this.#callWhole),
  };
  #controls = el("fieldset", { class: "stack" });
  #watcher = new IntersectionObserver((entries) => {
    this.#onScreen = entries.at(-1).isIntersecting;
    this.#sync();
  });

  constructor() {
    super();
    this.#controls.append(...Object.values(this.#parts).map((part) => part.element));
    const body = [this.#header.element, this.#notice, this.#picture.element, this.#controls];
    this.attachShadow({ mode: "open" }).append(
      el("style", {}, STYLES),
      el("ha-card", {}, el("div", { class: "stack body" }, ...body)),
    );
  }

  setConfig(config) {
    const before = this.#config;
    this.#config = checkConfig(config);
    if (before?.entity !== config.entity) {
      this.#stopDescription?.();
      this.#stopFrames?.();
      this.#stopDescription = this.#stopFrames = undefined;
      this.#description = this.#problem = this.#selected = undefined;
      this.#looks = {};
    }
    this.#render();
  }

  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    if (!this.#config) return;
    // This is called for every change of every entity in the house.
    const lights = this.#description?.lights.map((light) => light.entity_id) ?? [];
    const changed = (id) => before.states[id] !== hass.states[id];
    if (!before || [this.#config.entity, ...lights].some(changed)) this.#render();
  }

  getCardSize() {
    return 8 - this.#config.hide.length;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  connectedCallback() {
    this.#watcher.observe(this.#picture.element);
    document.addEventListener("visibilitychange", this.#sync);
    this.#sync();
  }

  disconnectedCallback() {
    this.#watcher.disconnect();
    this.#onScreen = false;
    document.removeEventListener("visibilitychange", this.#sync);
    this.#sync();
  }

  /** Holds the description while the card is on a page, and the frames while it can be seen. */
  #sync = () => {
    const wanted = this.isConnected && this.#hass && this.#config;
    const hold = (stop, needed, type, ...handlers) => {
      if (!needed) return void stop?.();
      const message = { type, entity_id: this.#config.entity };
      return stop ?? subscribe(this.#hass.connection, message, ...handlers);
    };
    this.#stopDescription = hold(
      this.#stopDescription,
      wanted,
      "pixelwire/description",
      (event) => this.#hear(event),
      (error) => this.#fail(error),
    );
    this.#stopFrames = hold(
      this.#stopFrames,
      wanted && this.#onScreen && !document.hidden && this.#description && this.#available,
      "pixelwire/preview",
      ({ frame }) => this.#picture.show(decode(frame)),
    );
  };

  get #available() {
    return ["on", "off"].includes(this.#hass.states[this.#config.entity]?.state);
  }

  #hear({ description, looks }) {
    if (description) this.#picture.describe((this.#description = description));
    this.#looks = looks;
    this.#problem = undefined;
    this.#render();
  }

  #fail(error) {
    this.#description = undefined;
    this.#looks = {};
    this.#problem = error.message;
    this.#render();
  }

  #select(entity) {
    this.#selected = entity === this.#config.entity ? undefined : entity;
    this.#render();
  }

  #tap(index) {
    if (this.#config.hide.includes("segments")) return;
    const [whole, ...segments] = this.#description.lights;
    const segment = segments.find((light) => covers(light, index));
    this.#select((segment && segment.entity_id !== this.#selected ? segment : whole).entity_id);
  }

  #render() {
    if (!this.#hass || !this.#config) return;
    this.#sync();
    const [{ states }, { entity, name }] = [this.#hass, this.#config];
    const lights = this.#description?.lights.filter((one) => states[one.entity_id]) ?? [];
    const segment = lights.find((one) => one.entity_id === this.#selected);
    if (!segment) this.#selected = undefined;
    const view = {
      title: name || states[entity]?.attributes.friendly_name || entity,
      segment,
      state: states[this.#selected ?? entity],
      look: this.#looks[this.#selected ?? entity] ?? {},
      wholeLook: this.#looks[entity] ?? {},
      overlays: Object.values(this.#looks).flatMap((look) => look.overlays),
    };
    const ready = Boolean(this.#description && states[entity]);

    this.#header.update(view, this.#hass);
    this.#notice.textContent = this.#problem ?? "";
    this.#notice.hidden = !this.#problem;
    this.#picture.element.hidden = Boolean(this.#problem);
    this.#controls.hidden = !ready;
    this.#controls.disabled = !this.#available;
    if (!ready || !this.#available) this.#picture.show();
    if (!ready) return;

    this.#picture.element.setAttribute("aria-label", `Live picture of ${view.title}`);
    this.#picture.select(segment);
    this.#renderControls(lights, view);
  }

  #renderControls(lights, { segment, state: { attributes }, look, wholeLook }) {
    const [description, light] = [this.#description, segment ?? lights[0]];
    const effect = description.effects.find(({ name }) => name === look.effect);
    const view = { description, light, attributes, look, wholeLook, effect };
    const { segments, brightness, ...others } = this.#parts;
    segments.update(
      lights.map((one, index) => ({ value: one.entity_id, label: index ? one.name : "All" })),
      light.entity_id,
    );
    brightness.value = attributes.brightness
      ? Math.max(Math.round(attributes.brightness / 2.55), 1)
      : 0;
    for (const part of Object.values(others)) part.update(view);

    const absent = {
      segments: lights.length < 2,
      text: !description.grid || !description.whole_strip || segment,
      presets: !description.whole_strip,
    };
    for (const [name, part] of Object.entries(this.#parts)) {
      part.element.hidden = this.#config.hide.includes(name) || Boolean(absent[name]);
    }
    this.#controls.hidden = Object.values(this.#parts).every((part) => part.element.hidden);
    this.#picture.element.classList.toggle("tappable", !segments.element.hidden);
  }
}
