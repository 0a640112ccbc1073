"""Names what a file seems to be, once a reader has refused it."""

import re

from edge_agent.config.formats.jsontext import without_remarks

MAPS = (
    "a WLED ledmap, an xLights custom model or tree, a Pixelblaze, Open Pixel Control or "
    "marimapper map, or a list of x,y or x,y,z"
)
SWATCHES = "a paint program's palette"
_CONVERT = "in xLights, export it as a custom model"

# A sign in the text, what it shows, and how to get a map from that. The first that fits counts.
_SIGNS = (
    (r"<!DOCTYPE html|<html\b", "a web page", "download the raw file, not the page that shows it"),
    (r"<svg\b", "an SVG drawing", ""),
    (r"<xrgb\b", "a whole xLights layout", "export this strip's model as a custom model"),
    (r"<xsequence\b", "an xLights sequence", "export the model, not the sequence"),
    (r"<custommodel\b|\bCustomModel(Compressed)?=", "an xLights custom model", ""),
    (r'<treemodel\b|\bDisplayAs="Tree', "an xLights tree", ""),
    (r"<(\w{1,20}model)\b", "an xLights {}", _CONVERT),
    (r"<models?\b", "an xLights model of a built-in type", _CONVERT),
    (r"\A\s*<", "XML, but no xLights model", ""),
    (r"\Aversion https:", "a Git LFS pointer", "download the file itself"),
    (r'"palette"\s*:\s*\[', "a WLED palette", "list it under palettes"),
    (r'"map"\s*:\s*\[\s*-?\d', "a WLED ledmap", ""),
    (r'"seg"\s*:', "WLED's presets or state", "take its ledmap.json"),
    (r'"hw"\s*:\s*\{', "WLED's settings", "take its ledmap.json, or describe a matrix"),
    (r'"point"\s*:', "an Open Pixel Control layout", ""),
    (r"\A\s*\[(\s*(-1|0|1)\s*,){4}", "a WLED gap file", ""),
    (r'\A\{\s*"\d+"\s*:\s*(\[|\{\s*"[xyz]")', "a list of positions", ""),
    (r"DEFINE_GRADIENT_PALETTE", "a FastLED palette in C", ""),
    (r"\A(GIMP Palette|JASC-PAL)", SWATCHES, ""),
    (r"linear-gradient\(", "a gradient of another program", ""),
    (r"^[ \t]*(#include|#define|import |def |const uint)", "a program's source", ""),
    (
        r"\bfunction\b[ \w]{0,40}\(|=>|^[ \t]*(var|let|const) ",
        "JavaScript, such as a Pixelblaze map function",
        "it is not run, so save the list of positions that it returns",
    ),
    (r"\A\W{0,2}FRAME_(ID|TIME)", "a GIFT animation", "take the tree's coordinates"),
    (r"\A(ply\n|solid )|^v -?\d", "a 3D model", ""),
    (r"^(strips|mqtt|esphome|light):", "a YAML config", ""),
    (r"\A\[\s*(\[|\{\s*.x.\s*:|-?[\d.]+\s*,[^\[\]\n]{1,80}\][\s,]*\[)", "a list of positions", ""),
    (r"\A\s*[\[{]", "JSON of another kind", ""),
)
_TWO_NUMBERS = re.compile(r"\d[\"']?[,;|\s]\W{0,9}\d")
# These are maps. If one is refused, its reader's error says more than its kind would.
READABLE = (
    "an xLights custom model",
    "an xLights tree",
    "a WLED ledmap",
    "a WLED gap file",
    "an Open Pixel Control layout",
    "a list of positions",
    "a table of numbers",
)
VAGUE = ("JSON of another kind", "plain text")


def seems(content: str) -> tuple[str, str]:
    """What kind of file this seems to be, and advice for it if there is any."""
    text = without_remarks(content).strip()
    for sign, kind, advice in _SIGNS:
        if found := re.search(sign, text, re.IGNORECASE | re.MULTILINE):
            return kind.format(*found.groups()), advice
    lines = [line for line in content.split("\n") if line.strip()]
    numeric = sum(bool(_TWO_NUMBERS.search(line)) for line in lines)
    return (
        "a table of numbers" if 4 * numeric >= len(lines) else "plain text"
    ) if lines else "empty", ""
