// Whether an effect can flash more than three times a second, at a look's settings.

// For an older agent, which says only that the default settings are calm.
const UNMEASURED = [[0, 51, 0], [0, 0, 0]];

export function canFlash(effect, { speed = 50, intensity = 50, palette = "Default" }) {
  if (!effect?.flashes) return false;
  if (!effect.flash_speeds && effect.category === "custom") return true;
  const [own, other] = effect.flash_speeds ?? UNMEASURED;
  const isOwn = !effect.controls.includes("palette") || ["Default", effect.palette].includes(palette);
  // They are measured at intensity 0, 50 and 100. In between, the lower one counts.
  const speeds = (isOwn ? own : other).slice(Math.floor(intensity / 50), Math.ceil(intensity / 50) + 1);
  return speed >= Math.min(...speeds);
}
