// The card: follows one light, and hands what it hears to its face.

import { CALM_STYLES } from "./calm.js";
import { checkConfig, editorForm, firstConfig } from "./config.js";
import { el } from "./dom.js";
import { EDIT_STYLES } from "./edit/styles.js";
import { Face, isAvailable } from "./face.js";
import { speak } from "./labels.js";
import { STYLES } from "./styles.js";
import { subscribe } from "./subscription.js";

const decode = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

// Home Assistant builds a dashboard's cards anew after a reconnect, and at a change of view. A face
// that the user was busy with waits here for its next card, by config and language.
const waiting = new Map();

export class PixelwireCard extends HTMLElement {
  static getConfigForm = editorForm;
  static getStubConfig = firstConfig;

  #config;
  #hass;
  #heard = {}; // the `description` with the `looks` by entity id, or else a `problem`
  #card = el("ha-card");
  #face;
  #language; // whose labels are loaded
  #onScreen = false;
  #stopDescription;
  #stopFrames;
  #watcher = new IntersectionObserver((entries) => {
    this.#onScreen = entries.at(-1).isIntersecting;
    this.#sync();
  });

  constructor() {
    super();
    const style = el("style", {}, STYLES, EDIT_STYLES, CALM_STYLES);
    this.attachShadow({ mode: "open" }).append(style, this.#card);
  }

  setConfig(config) {
    const before = this.#config;
    this.#config = checkConfig(config);
    if (before?.entity === config.entity) this.#render();
    else this.#startAfresh();
  }

  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    if (before?.language !== hass.language) return void this.#startAfresh();
    // This is called for every change of every entity in the house.
    const lights = this.#heard.description?.lights.map((light) => light.entity_id) ?? [];
    const changed = (id) => before.states[id] !== hass.states[id];
    const reworded = before.localize !== hass.localize || before.locale !== hass.locale;
    if (reworded || [this.#config?.entity, ...lights].some(changed)) this.#render();
  }

  getCardSize() {
    return 8 - this.#config.hide.length;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#sync);
    this.#mount();
  }

  disconnectedCallback() {
    if (this.#face?.busy) {
      waiting.set(this.#key, this.#face);
      this.#face = undefined;
    }
    document.removeEventListener("visibilitychange", this.#sync);
    this.#watch();
  }

  /** A face is built for one light and one language. */
  async #startAfresh() {
    if (!this.#hass || !this.#config) return;
    await speak(this.#hass.language);
    this.#language = this.#hass.language;
    this.#stopDescription?.();
    this.#stopFrames?.();
    this.#stopDescription = this.#stopFrames = undefined;
    this.#heard = {};
    this.#face = undefined;
    this.#mount();
  }

  get #key() {
    return JSON.stringify([this.#config, this.#language]);
  }

  #mount() {
    if (!this.#language || !this.isConnected) return;
    this.#face = waiting.get(this.#key) ?? this.#face ?? new Face();
    waiting.delete(this.#key);
    this.#card.replaceChildren(this.#face.element);
    this.#watch();
    this.#render();
  }

  #watch() {
    this.#watcher.disconnect();
    this.#onScreen = false;
    if (this.isConnected && this.#face) this.#watcher.observe(this.#face.picture.element);
    this.#sync();
  }

  /** Holds the description while the card is on a page, and the frames while it can be seen. */
  #sync = () => {
    const wanted = this.isConnected && this.#face;
    const hold = (stop, needed, type, ...handlers) => {
      if (!needed) return void stop?.();
      const message = { type, entity_id: this.#config.entity };
      return stop ?? subscribe(this.#hass.connection, message, ...handlers);
    };
    this.#stopDescription = hold(
      this.#stopDescription,
      wanted,
      "pixelwire/description",
      (event) => this.#hear({ description: this.#heard.description, ...event }),
      (error) => this.#hear({ problem: error }),
    );
    const seen = wanted && this.#onScreen && !document.hidden;
    this.#stopFrames = hold(
      this.#stopFrames,
      seen && this.#heard.description && isAvailable(this.#hass.states[this.#config.entity]),
      "pixelwire/preview",
      ({ frame }) => this.#face.picture.show(decode(frame)),
    );
  };

  #hear(heard) {
    this.#heard = heard;
    this.#render();
  }

  #render() {
    this.#sync();
    this.#face?.update({ hass: this.#hass, config: this.#config, looks: {}, ...this.#heard });
  }
}
