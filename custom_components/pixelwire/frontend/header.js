// The title, a line that says what shows, and the buttons: end an overlay, edit, and power.

import { button, el, icon, iconButton } from "./dom.js";
import { effectName, t, timerText } from "./labels.js";

const STREAMS = { ddp: "DDP", e131: "E1.31", artnet: "Art-Net", wled_udp: "WLED UDP" };
// Of several, the first shows. Any other id is an alert, which lies over them all.
const OVERLAYS = ["message", "progress", "image"];

export class Header {
  #title = el("span", { class: "title" });
  #status = el("span", { class: "status" });
  #dismiss;
  #edit;
  #done;
  #power;
  #entityId;

  constructor(call, callWhole, onEdit) {
    const details = button(
      { class: "lines", onclick: () => this.#openDetails() },
      this.#title,
      " ",
      this.#status,
    );
    this.#dismiss = button(
      { class: "chip", onclick: () => callWhole("pixelwire.dismiss") },
      t("dismiss"),
    );
    const switchMode = (next) => {
      onEdit();
      next.focus();
    };
    this.#edit = iconButton("pencil-outline", t("edit"), () => switchMode(this.#done));
    this.#done = button({ class: "chip", onclick: () => switchMode(this.#edit) }, t("done"));
    this.#power = button(
      {
        class: "power",
        role: "switch",
        "aria-label": t("power"),
        onclick: () => call("light.toggle"),
      },
      icon("power"),
    );
    const buttons = [this.#dismiss, this.#edit, this.#done, this.#power];
    this.element = el("div", { class: "header" }, details, ...buttons);
  }

  update(view, editable, editing) {
    const { hass, title, segment, state, timers, overlays } = view;
    this.#entityId = state?.entity_id;
    this.#title.textContent = segment ? `${title} · ${segment.name}` : title;
    this.#status.textContent = [
      ...timers.map((timer) => timerText(hass, timer)),
      ...(state ? [status(view)] : []),
    ].join(" · ");
    this.#power.setAttribute("aria-checked", state?.state === "on");
    this.#power.disabled = !["on", "off"].includes(state?.state);
    this.#dismiss.hidden = this.#power.disabled || !overlays.length;
    this.#edit.hidden = !editable || editing || this.#power.disabled;
    this.#done.hidden = !editing;
  }

  #openDetails() {
    if (!this.#entityId) return;
    const detail = { entityId: this.#entityId };
    this.element.dispatchEvent(
      new CustomEvent("hass-more-info", { detail, bubbles: true, composed: true }),
    );
  }
}

function status({ hass, description, state, overlays, look, wholeLook: { stream } }) {
  const { effect, playlist, preset } = look;
  if (overlays.length && state.state !== "unavailable") {
    if (overlays.some((id) => !OVERLAYS.includes(id))) return t("showing.alert");
    return t(`showing.${OVERLAYS.find((id) => overlays.includes(id))}`);
  }
  if (state.state !== "on") return hass.formatEntityState(state);
  if (stream) return t("showing.stream", { protocol: STREAMS[stream] ?? stream });
  const isReady = preset && !description.presets.includes(preset);
  if (isReady && !playlist) return effectName(hass, preset);
  const parts = [playlist, preset, effect && effect !== "off" && effectName(hass, effect)];
  return [...new Set(parts.filter(Boolean))].join(" · ") || hass.formatEntityState(state);
}
