// A slider and a set of choices, both for touch and for the keyboard.

import { button, el, icon } from "./dom.js";

const SEND_EVERY_MS = 200;
const SETTLE_MS = 1000;
const WOBBLE = 8; // in CSS pixels

/** Passes on the first value at once, then the newest at a modest rate. */
export function throttled(send) {
  let timer;
  let waiting;
  return function pass(...values) {
    waiting = timer ? values : undefined;
    if (timer) return;
    send(...values);
    timer = setTimeout(() => {
      timer = undefined;
      if (waiting) pass(...waiting);
    }, SEND_EVERY_MS);
  };
}

export class Slider {
  #input;
  #figure = el("span", { class: "figure", "aria-hidden": "true" });
  #reported = 0;
  #settling;

  constructor({ label, symbol, min = 0, onInput }) {
    const send = throttled(onInput);
    this.#input = el("input", {
      type: "range",
      min,
      max: 100,
      "aria-label": label,
      oninput: () => {
        this.#show(this.#input.valueAsNumber);
        send(this.#input.valueAsNumber);
        // Reports of earlier values would pull the slider from under the finger.
        clearTimeout(this.#settling);
        this.#settling = setTimeout(() => {
          this.#settling = undefined;
          this.#show(this.#reported);
        }, SETTLE_MS);
      },
    });
    const caption = el("span", { class: "caption", "aria-hidden": "true" }, label);
    this.element = el("div", { class: "slider" }, this.#input, icon(symbol), caption, this.#figure);
    this.#followPointer();
  }

  /** On an iPhone a range input moves only by its thumb, so the whole bar takes the pointer. */
  #followPointer() {
    const [bar, input] = [this.element, this.#input];
    let from; // where the pointer came down, for as long as it is down
    const follow = ({ clientX }) => {
      const { left, width } = bar.getBoundingClientRect();
      const before = input.value;
      input.value = Math.round(((clientX - left) / width) * 100);
      if (input.value !== before) input.dispatchEvent(new Event("input"));
    };
    bar.onpointerdown = (event) => {
      if (event.button) return;
      bar.setPointerCapture(event.pointerId);
      from = event.clientX;
    };
    // A finger that scrolls the page is cancelled before it has gone far sideways.
    bar.onpointermove = (event) => {
      if (!(Math.abs(event.clientX - from) > WOBBLE)) return;
      from = Infinity;
      follow(event);
    };
    bar.onpointerup = (event) => from !== undefined && follow(event);
    bar.onlostpointercapture = () => (from = undefined);
    bar.onclick = () => input.focus({ preventScroll: true });
  }

  set value(value) {
    this.#reported = value;
    if (!this.#settling) this.#show(value);
  }

  #show(value) {
    this.#input.value = value;
    this.#figure.textContent = `${value}%`;
    this.element.style.setProperty("--filled", `${value}%`);
  }
}

const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const ENDS = { Home: 0, End: -1 };

/** Buttons of which one at most is chosen. They are one tab stop, and arrows move among them. */
export class Choices {
  #buttons = new Map();
  #onPick;
  #shown;

  constructor({ label, kind, onPick }) {
    this.#onPick = onPick;
    this.element = el("div", {
      class: `choices ${kind}`,
      role: "toolbar",
      "aria-label": label,
      onkeydown: (event) => this.#move(event),
    });
  }

  /**
   * Each option is {value, label}. It may have a `heading`, a `hint`, a `symbol`, `colors` or `beads`
   * in front, and a `warning`.
   */
  update(options, chosen) {
    const shown = JSON.stringify(options);
    if (shown !== this.#shown) {
      const [focused] = [...this.#buttons].find(([, element]) => element.matches(":focus")) ?? [];
      this.#build(options);
      this.#focus(this.#buttons.get(focused));
    }
    this.#shown = shown;
    for (const [value, element] of this.#buttons) {
      element.setAttribute("aria-pressed", value === chosen);
    }
    if (!this.element.matches(":focus-within")) {
      this.#rove(this.#buttons.get(chosen) ?? this.#buttons.values().next().value);
    }
  }

  /** Scrolls the list, and not the page, to the chosen button. */
  reveal() {
    const chosen = this.element.querySelector('[aria-pressed="true"]');
    this.element.scrollTop = chosen ? chosen.offsetTop - this.element.clientHeight / 2 : 0;
  }

  #build(options) {
    this.#buttons.clear();
    this.element.replaceChildren();
    let lastHeading;
    for (const { value, label, heading, hint, symbol, colors, beads, warning } of options) {
      if (heading !== lastHeading) this.element.append(el("span", { class: "heading" }, heading));
      lastHeading = heading;
      const element = button(
        {
          title: [hint ?? label, warning].filter(Boolean).join("\n"),
          "aria-label": label,
          onclick: () => this.#onPick(value),
        },
        colors && swatch(colors),
        beads && el("span", { class: "beads" }, ...beads.map(bead)),
        symbol && icon(symbol),
        el("span", { class: "label" }, label),
        warning && el("span", { class: "warning" }, icon("flash-alert")),
      );
      this.#buttons.set(value, element);
      this.element.append(element);
    }
  }

  #rove(stop) {
    for (const element of this.#buttons.values()) element.tabIndex = element === stop ? 0 : -1;
  }

  #focus(element) {
    if (!element) return;
    this.#rove(element);
    element.focus();
  }

  #move(event) {
    const all = [...this.#buttons.values()];
    const { key, target } = event;
    const index = ENDS[key] ?? (all.indexOf(target) + STEPS[key]) % all.length;
    if (Number.isNaN(index)) return;
    event.preventDefault();
    const vertical = key === "ArrowUp" || key === "ArrowDown";
    this.#focus((vertical && inNextRow(all, target, STEPS[key])) || all.at(index));
  }
}

/** The nearest button of the row above (-1) or below (1), if there is such a row. */
function inNextRow(all, from, direction) {
  const down = (element) => (element.offsetTop - from.offsetTop) * direction;
  const across = (element) => Math.abs(element.offsetLeft - from.offsetLeft);
  const beyond = all.filter((element) => down(element) > 0);
  return beyond.sort((a, b) => down(a) - down(b) || across(a) - across(b))[0];
}

// Whites as the eye takes them beside one another, by their kelvins.
const WHITES = [
  [1500, [255, 140, 40]],
  [2200, [255, 179, 97]],
  [3000, [255, 217, 168]],
  [5500, [242, 244, 255]],
  [10000, [200, 218, 255]],
];

export const toHex = (rgb) =>
  `#${rgb.map((value) => value.toString(16).padStart(2, "0")).join("")}`;

/** The kelvins of a white such as "2700K", or undefined for a colour. */
export const kelvinOf = (color) => (/^\d+K$/.test(color) ? parseInt(color) : undefined);

/** A colour or a white as "#rrggbb". */
export function onScreen(color) {
  if (!kelvinOf(color)) return color;
  const kelvin = Math.min(Math.max(kelvinOf(color), 1501), 10000);
  const at = WHITES.findIndex(([end]) => kelvin <= end);
  const [[low, warm], [high, cold]] = WHITES.slice(at - 1);
  const part = (kelvin - low) / (high - low);
  return toHex(warm.map((value, index) => Math.round(value + (cold[index] - value) * part)));
}

function bead(color) {
  const element = el("span");
  element.style.color = color;
  return element;
}

/** A gradient. With no colours, it shows what the style sheet gives it. */
export function swatch(colors) {
  const element = el("span", { class: "swatch" });
  const stops = colors.map(onScreen).filter((color) => /^#[0-9a-f]{6}$/i.test(color));
  if (!stops.length) return element;
  if (stops.length === 1) stops.push(stops[0]);
  element.style.backgroundImage = `linear-gradient(90deg, ${stops.join()})`;
  return element;
}
