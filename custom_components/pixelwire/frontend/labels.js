// The card's words in the user's language. Each language is one file in labels/, and one in
// labels/effects/ that has each effect's description and then its search words.

const files = new Map(); // by name, each a promise
let labels = {};
let effectWords = {};

function load(name) {
  if (!files.has(name)) {
    const file = fetch(new URL(`labels/${name}.json`, import.meta.url))
      .then((answer) => (answer.ok ? answer.json() : {})) // most languages have no file
      .catch(() => void files.delete(name)); // the next card tries again
    files.set(name, file);
  }
  return files.get(name);
}

const merged = async (names) => Object.assign({}, ...(await Promise.all(names.map(load))));

/** Changes the language, such as to "es-419". What that lacks comes from "es", then English. */
export async function speak(language = "en") {
  const [base] = language.split("-");
  [labels, effectWords] = await Promise.all([
    merged(["en", base, language]),
    merged(base === "en" ? [] : [`effects/${base}`]), // the agent has the English ones
  ]);
}

/** A label, with its {placeholders} filled in. */
export const t = (key, values = {}) =>
  (labels[key] ?? key).replace(/\{(\w+)\}/g, (_, name) => values[name]);

/** The user's own effects may have categories of their own. */
export const categoryName = (category) => labels[`category.${category}`] ?? category;

/** An effect's description, and what else it is found by. The English words always find it. */
export function wordsFor({ name, description, aliases, category }) {
  const [hint = description, ...words] = (category !== "custom" && effectWords[name]) || [];
  return { hint, aliases: [...aliases, ...words] };
}

// Effects and palettes are named in the integration's translations, which voice shares.
const translated = (path) => (hass, name) =>
  hass.localize(`component.pixelwire.entity.${path}.state.${name}`) || name;
export const effectName = translated("light.pixels.state_attributes.effect");
export const paletteName = translated("select.palette");

/** Unix seconds as a time of day, in the format and the zone of the user's profile. */
function timeOfDay({ locale, config }, seconds) {
  return new Date(seconds * 1000).toLocaleTimeString(
    locale.time_format === "system" ? undefined : locale.language,
    {
      timeStyle: "short",
      hourCycle: { 12: "h12", 24: "h23" }[locale.time_format],
      timeZone: locale.time_zone === "server" ? config.time_zone : undefined,
    },
  );
}

/** A timer that has a `name` is that of a segment. */
export function timerText(hass, { name, off_at }) {
  const time = timeOfDay(hass, off_at);
  return name ? t("timer.segment_ends", { name, time }) : t("timer.ends", { time });
}
