// What a strip's segments have in common, for the controls under All.

export const MIXED = "Mixed"; // the effect of a strip whose segments differ

/** The segments that are on, each with its `state` and `look`. The brightest comes first. */
export function litSegments(segments, states, looks) {
  return segments
    .map((one) => ({ ...one, state: states[one.entity_id], look: looks[one.entity_id] }))
    .filter(({ state, look }) => look && state.state === "on")
    .sort((a, b) => b.state.attributes.brightness - a.state.attributes.brightness);
}

/** The strip's look, with the effect by its name if all lit segments show the same. */
export function withSharedEffect(look, lit) {
  const [effect, other] = new Set(lit.map((one) => one.look.effect));
  if (look.effect !== MIXED || !effect || other || effect === "off") return look;
  const { speed, intensity, palette, colors, size, gap, background, paused } = lit[0].look;
  return { ...look, effect, speed, intensity, palette, colors, size, gap, background, paused };
}

/** The fields of `pixelwire.set_look` that give a whole strip the look of this segment. */
export function lookLike({ state: { attributes }, look }) {
  const { effect, speed, intensity, palette, colors } = look;
  const { brightness, color_mode } = attributes;
  const color = color_mode === "color_temp" ? "color_temp_kelvin" : `${color_mode}_color`;
  const fields = { brightness, effect, speed, intensity };
  const { size, gap, background, paused } = look;
  if (size) Object.assign(fields, { size, gap, background, paused }); // an older agent has none
  if (effect !== "Painting") fields[color] = attributes[color];
  return { ...fields, ...(palette === "Custom" ? { colors } : { palette }) };
}

/** The timers of a light. A segment's counts if it ends before the strip's, which it reports too. */
export function timersOf(entity, look, lit) {
  const own = lit.filter((one) => one.look.off_at && one.look.off_at !== look.off_at);
  return [
    ...own.map(({ entity_id, name, look: { off_at } }) => ({ entity_id, name, off_at })),
    ...(look.off_at ? [{ entity_id: entity, off_at: look.off_at }] : []),
  ].sort((a, b) => a.off_at - b.off_at);
}
