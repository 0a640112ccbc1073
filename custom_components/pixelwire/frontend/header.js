// The title, a line that says what shows, and the buttons for power and for ending an overlay.

import { button, el, icon } from "./dom.js";

const STREAMS = { ddp: "DDP", e131: "E1.31" };
// Of several, the first shows. Any other id is an alert, which lies over them all.
const OVERLAYS = { message: "a message", progress: "progress", image: "a picture" };

export class Header {
  #title = el("span", { class: "title" });
  #status = el("span", { class: "status" });
  #dismiss;
  #power;
  #entityId;

  constructor(call, callWhole) {
    const details = button(
      { class: "lines", onclick: () => this.#openDetails() },
      this.#title,
      " ",
      this.#status,
    );
    this.#dismiss = button(
      { class: "chip", onclick: () => callWhole("pixelwire.dismiss") },
      "Dismiss",
    );
    this.#power = button(
      {
        class: "power",
        role: "switch",
        "aria-label": "Power",
        onclick: () => call("light.toggle"),
      },
      icon("power"),
    );
    this.element = el("div", { class: "header" }, details, this.#dismiss, this.#power);
  }

  update(view, hass) {
    const { title, segment, state, overlays } = view;
    this.#entityId = state?.entity_id;
    this.#title.textContent = segment ? `${title} · ${segment.name}` : title;
    this.#status.textContent = state ? status(hass, view) : "";
    this.#power.setAttribute("aria-checked", state?.state === "on");
    this.#power.disabled = !["on", "off"].includes(state?.state);
    this.#dismiss.hidden = this.#power.disabled || !overlays.length;
  }

  #openDetails() {
    if (!this.#entityId) return;
    const detail = { entityId: this.#entityId };
    this.element.dispatchEvent(
      new CustomEvent("hass-more-info", { detail, bubbles: true, composed: true }),
    );
  }
}

function status(hass, { state, overlays, look, wholeLook: { stream } }) {
  const { effect, playlist, preset } = look;
  if (overlays.length && state.state !== "unavailable") {
    if (overlays.some((id) => !Object.hasOwn(OVERLAYS, id))) return "Showing an alert";
    return `Showing ${OVERLAYS[Object.keys(OVERLAYS).find((id) => overlays.includes(id))]}`;
  }
  if (state.state !== "on") return hass.formatEntityState(state);
  if (stream) return `Showing a stream (${STREAMS[stream] ?? stream})`;
  const parts = new Set([playlist, preset, effect === "off" ? undefined : effect].filter(Boolean));
  return [...parts].join(" · ") || hass.formatEntityState(state);
}
