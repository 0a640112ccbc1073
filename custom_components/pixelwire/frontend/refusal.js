// Says why an action failed, in the user's language and under the field that it is about.

import { el } from "./dom.js";
import { t } from "./labels.js";

async function sentence(hass, failure) {
  const { translation_domain: domain, translation_key: key, translation_placeholders } = failure;
  if (!key) return failure.message ?? t("no_connection");
  const localize = await hass.loadBackendTranslation("exceptions", domain).catch(() => () => "");
  const values = { ...translation_placeholders, where: "" };
  return localize(`component.${domain}.exceptions.${key}.message`, values) || failure.message;
}

export class Refusal {
  #element = el("div", { class: "notice refusal", role: "alert" });
  #body;
  #field;

  /** It stays until the user does something more in `body`. */
  constructor(body) {
    this.#body = body;
    for (const type of ["click", "input", "keydown"]) body.addEventListener(type, () => this.clear());
  }

  /** An input says with `data-field` which key it sets. With none, it shows at the end. */
  async show(hass, failure) {
    const text = await sentence(hass, failure);
    this.clear();
    const key = failure.translation_placeholders?.where?.match(/(\w+)\W*$/)?.[1];
    const inputs = this.#body.querySelectorAll(`[data-field~="${key}"]`);
    this.#field = [...inputs].find((input) => input.offsetParent);
    this.#field?.setAttribute("aria-invalid", true);
    this.#element.textContent = text;
    const row = this.#field?.closest(".pair") ?? this.#field?.closest(".field");
    if (row) row.after(this.#element);
    else this.#body.append(this.#element);
    this.#element.scrollIntoView({ block: "nearest" });
  }

  clear() {
    this.#field?.removeAttribute("aria-invalid");
    this.#element.remove();
  }
}
