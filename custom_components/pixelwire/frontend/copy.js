// Copies a preset to another strip.

import { el } from "./dom.js";
import { t } from "./labels.js";
import { Choices } from "./widgets.js";

/** Any light of a device stands for its strip. */
function otherStrips({ entities, devices, states }, own) {
  const lights = Object.values(entities).filter(
    ({ entity_id, platform, device_id }) =>
      platform === "pixelwire" &&
      entity_id.startsWith("light.") &&
      device_id !== entities[own]?.device_id &&
      ["on", "off"].includes(states[entity_id]?.state),
  );
  return [...new Map(lights.map((one) => [devices[one.device_id], one.entity_id]))]
    .filter(([device]) => device)
    .map(([device, value]) => ({ value, label: device.name_by_user ?? device.name }))
    .sort((a, b) => a.label.localeCompare(b.label));
}

export class CopyTo {
  #call;
  #own;
  #preset;
  #options = [];
  #hint = el("div", { class: "hint", role: "status" });
  #strips = new Choices({ label: t("copy.to"), kind: "chips", onPick: (to) => this.#copy(to) });
  element = el(
    "div",
    { class: "stack" },
    this.#hint,
    el("div", { class: "presets" }, this.#strips.element),
  );

  constructor(call) {
    this.#call = call;
  }

  update({ hass, description }, preset) {
    if (preset !== this.#preset) this.#hint.textContent = t("copy.to");
    [this.#own, this.#preset] = [description.lights[0].entity_id, preset];
    const able = preset && description.features.includes("copies");
    this.#options = able ? otherStrips(hass, this.#own) : [];
    this.#strips.update(this.#options.map((one) => ({ ...one, symbol: "content-copy" })));
    this.element.hidden = !this.#options.length;
  }

  async #copy(to) {
    const [preset, { label }] = [this.#preset, this.#options.find(({ value }) => value === to)];
    const content = await this.#call("pixelwire.export_presets", { presets: [preset] }, this.#own, true);
    const names = content && (await this.#call("pixelwire.import_presets", { content }, to, true));
    const name = names && Object.values(names)[0].presets[preset];
    this.#hint.textContent = name ? t("copy.done", { strip: label, name }) : t("copy.to");
  }
}
