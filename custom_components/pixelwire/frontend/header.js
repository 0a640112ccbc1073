// The title, a line that says what shows, and the power switch.

import { button, el, icon } from "./dom.js";

const STREAMS = { ddp: "DDP", e131: "E1.31" };

export class Header {
  #title = el("span", { class: "title" });
  #status = el("span", { class: "status" });
  #power;
  #entityId;

  constructor(call) {
    const details = button(
      { class: "lines", onclick: () => this.#openDetails() },
      this.#title,
      " ",
      this.#status,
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
    this.element = el("div", { class: "header" }, details, this.#power);
  }

  update({ title, segment, state, look, wholeLook }, hass) {
    this.#entityId = state?.entity_id;
    this.#title.textContent = segment ? `${title} · ${segment.name}` : title;
    this.#status.textContent = state ? status(hass, state, look, wholeLook) : "";
    this.#power.setAttribute("aria-checked", state?.state === "on");
    this.#power.disabled = !["on", "off"].includes(state?.state);
  }

  #openDetails() {
    if (!this.#entityId) return;
    const detail = { entityId: this.#entityId };
    this.element.dispatchEvent(
      new CustomEvent("hass-more-info", { detail, bubbles: true, composed: true }),
    );
  }
}

function status(hass, state, { effect, playlist, preset }, { stream }) {
  if (state.state !== "on") return hass.formatEntityState(state);
  if (stream) return `Showing a stream (${STREAMS[stream] ?? stream})`;
  const parts = new Set([playlist, preset, effect === "off" ? undefined : effect].filter(Boolean));
  return [...parts].join(" · ") || hass.formatEntityState(state);
}
