"""The transition of one zone: its brightness, and the mix of sources that it shows."""

from edge_agent.render.color import blend
from edge_agent.render.sources import Solid, Source, clock_of, performance, with_clock

Mix = dict[Source, float]  # the weights add up to 1

# Commands faster than their transitions pile sources up, and each one costs a drawing.
_MOST_FADING_OUT = 3


class Fade:
    def __init__(self, source: Source) -> None:
        self.target = source
        self._to_brightness = 0.0
        self._from_brightness = 0.0
        self._from_mix: Mix = {}
        self._start = 0.0
        self._duration_s = 0.0

    def aim(self, source: Source, brightness: float, duration_s: float, now: float) -> None:
        """Head for a new look, from whatever is showing."""
        repeated = (source, brightness) == (self.target, self._to_brightness)
        if repeated and self._start + self._duration_s <= now + duration_s:
            return  # saying it again can hurry a fade, but never holds it up
        showing, mix = self.brightness(now), self.mix(now)
        if not showing:
            mix = {source: 1}  # from the dark, nothing of the old look may show
        elif not brightness:
            source = max(mix, key=mix.__getitem__)  # nor of the new one on the way into it
        self._from_mix = _thinned(_in_step(mix, source, now))
        self._from_brightness = showing
        self.target, self._to_brightness = source, brightness
        self._start, self._duration_s = now, duration_s

    def running(self, now: float) -> bool:
        return now < self._start + self._duration_s and bool(self._duration_s)

    def brightness(self, now: float) -> float:
        if not self.running(now):
            return self._to_brightness
        change = self._to_brightness - self._from_brightness
        return self._from_brightness + change * self._part(now)

    def mix(self, now: float) -> Mix:
        if not self.running(now) or self._from_mix.keys() == {self.target}:
            return {self.target: 1}
        part = self._part(now)
        mix = {source: weight * (1 - part) for source, weight in self._from_mix.items()}
        mix[self.target] = mix.get(self.target, 0) + part
        return _one_solid(mix)

    def _part(self, now: float) -> float:
        return max(0, now - self._start) / self._duration_s


def _in_step(mix: Mix, new: Source, now: float) -> Mix:
    """A change of speed reaches the outgoing copies of a show too, or they would drift apart."""
    if not (leading := clock_of(new)):
        return mix
    stepped: Mix = {}
    for source, weight in mix.items():
        if performance(source) == performance(new) and (clock := clock_of(source)):
            source = with_clock(source, clock.at_rate(leading.rate, now))
        stepped[source] = stepped.get(source, 0) + weight
    return stepped


def _thinned(mix: Mix) -> Mix:
    kept = sorted(mix, key=mix.__getitem__, reverse=True)[:_MOST_FADING_OUT]
    total = sum(mix[source] for source in kept)
    return {source: mix[source] / total for source in kept if mix[source]}


def _one_solid(mix: Mix) -> Mix:
    solids = [source for source in mix if isinstance(source, Solid)]
    if len(solids) < 2:
        return mix
    light, weight = solids[0].light, mix.pop(solids[0])
    for solid in solids[1:]:
        added = mix.pop(solid)
        weight += added
        light = blend(light, solid.light, added / weight) if weight else light
    return {Solid(light=light): weight, **mix}
