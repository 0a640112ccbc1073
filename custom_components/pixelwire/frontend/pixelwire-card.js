// The entry point: defines the card and lists it in the card picker.

import { isPixelwireLight } from "./config.js";

const TAG = "pixelwire-card";

// As it starts, Home Assistant replaces the element registry and HTMLElement itself. An element
// made before that is lost, so even the class has to wait.
customElements.whenDefined("home-assistant").then(async () => {
  const { PixelwireCard } = await import("./card.js");
  if (customElements.get(TAG)) return;
  customElements.define(TAG, PixelwireCard);
  (window.customCards ??= []).push({
    type: TAG,
    name: "Pixelwire",
    description: "A live picture of an LED strip, ring or matrix, with its effects and presets.",
    preview: true,
    getEntitySuggestion: (hass, entity) =>
      isPixelwireLight(hass, entity) ? { config: { type: `custom:${TAG}`, entity } } : null,
  });
});
