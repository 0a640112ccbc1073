"""Reads config.txt and cmdline.txt as the Pi's firmware does, and drafts changes to them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from edge_agent.errors import PixelwireError
from edge_agent.host.files import Change, read_exactly

# The sections of config.txt that a model reads, its family's first. The first match counts.
_SECTIONS = {
    "Zero 2": ("pi0", "pi0w", "pi02"),
    "Zero W": ("pi0", "pi0w"),
    "Zero": ("pi0",),
    "Compute Module 5": ("pi5", "cm5"),
    "Compute Module 4S": ("pi4", "cm4s"),
    "Compute Module 4": ("pi4", "cm4"),
    "Compute Module 3 Plus": ("pi3", "pi3+", "cm3+"),
    "Compute Module 3": ("pi3", "cm3"),
    "Pi 500": ("pi5", "pi500"),
    "Pi 400": ("pi4", "pi400"),
    "Pi 5": ("pi5",),
    "Pi 4": ("pi4",),
    "Pi 3 Model . Plus": ("pi3", "pi3+"),
    "Pi 3": ("pi3",),
    "Pi 2": ("pi2",),
    "Pi Model": ("pi1",),
    "Compute Module Rev": ("pi1", "cm1"),
}
_ON = ("", "on", "true", "yes", "y", "1", "okay")
_AUDIO_MODULE = "snd_bcm2835"
_FAT_STEP_S = 2  # the boot partition rounds a file's time down to this


@dataclass(frozen=True)
class _Setting:
    path: Path
    line: int
    key: str
    value: str


class BootFiles:
    """The boot files below `root`. Edits change only a draft; see `changes`."""

    def __init__(self, root: Path, model: str) -> None:
        folder = root / "boot/firmware"
        if not (folder / "config.txt").exists() and (root / "boot/config.txt").exists():
            folder = root / "boot"
        self.config_txt = folder / "config.txt"
        self._kernel_statistics = root / "proc/stat"
        self.blacklist = root / "etc/modprobe.d/pixelwire.conf"
        self._sections = next((s for name, s in _SECTIONS.items() if re.search(name, model)), ())
        self._drafts: dict[Path, Change] = {}
        self._added: list[str] = []

    @property
    def cmdline_txt(self) -> Path:
        name = (self.value("os_prefix") or "") + (self.value("cmdline") or "cmdline.txt")
        return self.config_txt.parent / name

    def value(self, key: str) -> str | None:
        """The last value that config.txt gives `key` on this board."""
        return next((s.value for s in reversed(self._settings()) if s.key == key), None)

    def has(self, line: str) -> bool:
        """Whether config.txt has the effect of `line` on this board."""
        key, _, value = line.partition("=")
        if key == "dtoverlay":
            return value.split(",")[0] in self.overlays()
        if key == "dtparam":
            name, _, state = value.partition("=")
            return self.parameter_is_on(name) == (state in _ON)
        if key == "gpio":  # these add up
            return any((s.key, s.value) == (key, value) for s in self._settings())
        return self.value(key) == value

    def overlays(self) -> list[str]:
        return [line.split(",")[0] for line in self.overlays_with_parameters()]

    def overlays_with_parameters(self) -> list[str]:
        return [s.value for s in self._settings() if s.key == "dtoverlay"]

    def is_readable(self) -> bool:
        """A container has no config.txt, and some systems keep it for root."""
        try:
            self._settings()
        except PixelwireError:
            return False
        return self.config_txt.exists()

    def changed_since_boot(self) -> bool | None:
        """Whether config.txt or a file that it includes may be newer than the boot, if known."""
        booted = re.search(r"^btime (\d+)$", read_exactly(self._kernel_statistics), re.MULTILINE)
        if not booted:
            return None
        paths = {self.config_txt, *(path for path, *_ in self._lines(self.config_txt, ()))}
        written_at = max((path.stat().st_mtime for path in paths if path.exists()), default=0)
        return written_at + _FAT_STEP_S > int(booted[1])

    def parameter_is_on(self, name: str) -> bool:
        states = [
            state
            for setting in self._settings()
            if setting.key == "dtparam"
            for key, _, state in (part.partition("=") for part in setting.value.split(","))
            if key == name
        ]
        return bool(states) and states[-1].lower() in _ON

    def bufsiz(self) -> int | None:
        """The size of spidev's buffer that the next boot asks for."""
        sizes = re.findall(r"(?<!\S)spidev\.bufsiz=(\d+)(?!\S)", self._kernel_line()[0])
        return int(sizes[-1]) if sizes else None

    def audio_is_blacklisted(self) -> bool:
        pattern = re.compile(r"^\s*blacklist\s+snd[_-]bcm2835\s*$", re.MULTILINE)
        files = {self.blacklist, *self.blacklist.parent.glob("*.conf")}
        return any(pattern.search(self._text(path)) for path in files)

    def add(self, line: str) -> None:
        """Gives config.txt the effect of `line`. At the end, it overrides what comes before."""
        self._require(self.config_txt)
        if not self.has(line) and line not in self._added:
            self._added.append(line)

    def switch_off(self, name: str) -> None:
        """Turns a dtparam off where it stands: after an overlay, it could be the overlay's own."""
        pattern = re.compile(rf"(?<=[=,]){name}(=({'|'.join(_ON[1:])}))?(?=[,\s]|$)", re.IGNORECASE)
        for setting in self._settings():
            if setting.key == "dtparam":
                lines = self._text(setting.path).split("\n")
                lines[setting.line] = pattern.sub(f"{name}=off", lines[setting.line])
                self._draft(setting.path, "\n".join(lines))

    def set_bufsiz(self, size: int) -> None:
        """Asks for at least `size` bytes, on the one line that the kernel is given."""
        self._require(self.cmdline_txt)
        if (self.bufsiz() or 0) >= size:
            return
        line, rest = self._kernel_line()
        line = re.sub(r"(^|\s+)spidev\.bufsiz=\S*", "", line).strip()
        # Whatever follows "--" goes to init, not to the kernel.
        kernel, dashes, init = f"{line} ".partition(" -- ")
        line = f"{kernel.rstrip()} spidev.bufsiz={size}{dashes}{init}".strip()
        self._draft(self.cmdline_txt, line + rest)

    def blacklist_audio(self) -> None:
        if not self.audio_is_blacklisted():
            lines = f"# Onboard audio would share the strip's PWM.\nblacklist {_AUDIO_MODULE}\n"
            self._draft(self.blacklist, _ended(self._text(self.blacklist), "\n") + lines)

    def changes(self) -> list[Change]:
        """What the edits so far come to. Nothing is written until each change is applied."""
        drafts = dict(self._drafts)
        if self._added:
            text = self._text(self.config_txt)
            newline = "\r\n" if "\r\n" in text else "\n"
            # For this family only: on another board the same clock could be an overclock.
            block = self._added
            if self._sections:
                block = [f"[{self._sections[0]}]", *block, "[all]"]
            if re.findall(r"^\s*\[(.*)\]", text, re.MULTILINE)[-1:] not in ([], ["all"]):
                block = ["[all]", *block]
            text = _ended(text, newline) + newline.join(["", "# For Pixelwire", *block, ""])
            drafts[self.config_txt] = Change(self.config_txt, read_exactly(self.config_txt), text)
        return [change for _, change in sorted(drafts.items()) if change.before != change.after]

    def _require(self, path: Path) -> None:
        if not self._text(path).strip():
            raise PixelwireError(
                f"{path}: is missing or empty; check that the boot partition is mounted"
            )

    def _text(self, path: Path) -> str:
        return self._drafts[path].after if path in self._drafts else read_exactly(path)

    def _draft(self, path: Path, text: str) -> None:
        self._drafts[path] = Change(path, read_exactly(path), text)

    def _kernel_line(self) -> tuple[str, str]:
        text = self._text(self.cmdline_txt)
        line = re.split(r"[\r\n]", text, maxsplit=1)[0]
        return line, text[len(line) :]

    def _settings(self) -> list[_Setting]:
        settings = []
        # A model's filter replaces the last model's. The others (monitor, GPIO, serial number,
        # tryboot) hold until [all], and nothing that depends on them is relied on.
        for_model = certain = True
        for path, number, line in self._lines(self.config_txt, ()):
            if section := re.match(r"\[(.*?)\]", line):
                if section[1] == "all":
                    for_model = certain = True
                elif re.fullmatch(r"(pi|cm)\d\S*", section[1]):
                    for_model = section[1] in self._sections
                else:
                    certain = False
            elif for_model and certain and (match := re.match(r"(\w+)=(\S*)", line)):
                settings.append(_Setting(path, number, match[1], match[2]))
        return settings

    def _lines(self, path: Path, within: tuple[Path, ...]) -> Iterator[tuple[Path, int, str]]:
        for number, line in enumerate(self._text(path).split("\n")):
            if not (include := re.match(r"\s*include\s+(\S+)", line)):
                yield path, number, line.strip()
            elif path not in within:
                yield from self._lines(self.config_txt.parent / include[1], (*within, path))


def _ended(text: str, newline: str) -> str:
    return text if not text or text.endswith("\n") else text + newline
