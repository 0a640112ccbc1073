// The sleep timer. It runs on the agent.

import { el } from "../dom.js";
import { chip, Stepper } from "../fields.js";
import { t, timerText } from "../labels.js";
import { Choices } from "../widgets.js";

const MINUTES = [5, 15, 30, 60, 120];
const MAX_MINUTES = 24 * 60;

export class TimerTool {
  static symbol = "timer-outline";
  static actsOnSegments = true;
  static suits = ({ features }) => features.includes("off_after");

  #call;
  #running = el("div", { role: "status" });
  #shown;
  #hint = el("div", { class: "hint" });
  #choices;
  #starters;

  constructor(call) {
    this.#call = call;
    const start = (minutes) => call("pixelwire.set_look", { off_after: minutes * 60 });
    this.#choices = new Choices({ label: t("timer.hint"), kind: "tabs tight", onPick: start });
    const minutes = new Stepper({ label: t("timer.minutes"), max: MAX_MINUTES, onChange() {} });
    minutes.value = 45;
    const onsubmit = (event) => {
      event.preventDefault();
      start(minutes.value);
    };
    const submit = el("button", { type: "submit", class: "main" }, t("timer.start"));
    const form = el("form", { class: "pair", onsubmit }, minutes.element, submit);
    this.#starters = el("fieldset", { class: "stack" }, this.#choices.element, form);
    this.element = el("div", { class: "stack" }, this.#running, this.#hint, this.#starters);
  }

  update({ hass, state, timers }) {
    const span = (count, unit) => count.toLocaleString(hass.language, { style: "unit", unit });
    const label = (minutes) => (minutes < 60 ? span(minutes, "minute") : span(minutes / 60, "hour"));
    this.#choices.update(MINUTES.map((value) => ({ value, label: label(value) })));
    this.#starters.disabled = state.state !== "on";
    this.#hint.textContent = this.#starters.disabled ? t("timer.dark") : t("timer.hint");
    this.#running.hidden = !timers.length;
    const lines = timers.map((timer) => [timerText(hass, timer), timer.entity_id]);
    if (String(lines) === this.#shown) return;
    this.#shown = String(lines);
    const line = ([text, entity]) => {
      const cancel = () => this.#call("pixelwire.set_look", { off_after: 0 }, entity);
      const ends = el("span", { class: "hint strong" }, text);
      return el("div", { class: "line" }, ends, chip("close", t("cancel"), cancel));
    };
    this.#running.replaceChildren(...lines.map(line));
  }
}
