"""Reads a length of time, or a time of day, from a sentence."""

from datetime import datetime, time, timedelta

from homeassistant.util import dt as dt_util

from .language import Role
from .phrases import Reading, require

CLOCK = (Role.AT, Role.HOUR, Role.DAY_PART, Role.OCLOCK)  # these make a number a time of day
LONGEST_WAIT_S = 24 * 3600
_HOUR_S = 3600
_HALF = 0.5  # the number of "and a half"


def duration_s(reading: Reading) -> int:
    """The seconds in "an hour and five minutes", "1.5 hours" or "two and a half hours"."""
    seconds, unit, count = 0.0, 0, 0.0
    for phrase in reading:
        if phrase.role is Role.NUMBER:
            require(phrase.value and (not count or phrase.value == _HALF))
            count += phrase.value
        elif phrase.role is Role.SECONDS:
            unit = phrase.value
            seconds, count = seconds + (count or 1) * unit, 0
    require(count in (0, _HALF))
    seconds += count * unit
    require(1 <= seconds <= LONGEST_WAIT_S)
    return round(seconds)


def times_of_day(reading: Reading) -> list[time]:
    """The one or two times that "at ten thirty", "um 22.30 Uhr" or "à dix heures" may mean."""
    require(set(reading.values(Role.SECONDS)) <= {_HOUR_S})
    places = reading.where(Role.NUMBER, Role.HOUR)
    require(places and (reading.before(places[0]) is Role.AT or not reading.has(Role.AT)))
    # "Ten to eleven" is not 10:11.
    between = reading[places[0] : places[-1]]
    require(all(each.role in (Role.NUMBER, Role.SECONDS, Role.OCLOCK) for each in between))
    hour, *rest = (reading[index].value for index in places)
    if isinstance(hour, float):
        digits = reading[places[0]].key.replace(",", ".").split(".")
        require(len(digits[-1]) == 2)
        hour, rest = int(digits[0]), [int(digits[1]), *rest]
    require(len(rest) < 2)
    minute = 30 if rest == [_HALF] else rest[0] if rest else 0
    require(hour in range(25) and minute in range(60))

    exact = reading.has(Role.HOUR) or not 1 <= hour <= 12 or reading[places[0]].key[0] == "0"
    hours = [hour % 24] if exact else [hour % 12, hour % 12 + 12]
    for first in reading.values(Role.DAY_PART):
        hours = [each for each in hours if (each - first) % 24 < 12]
    require(hours)
    return [time(each, int(minute)) for each in hours]


def seconds_until(times: list[time]) -> int:
    """The seconds until the next of these times, in Home Assistant's time zone."""
    now = dt_util.now()
    waits = (
        datetime.combine(now.date() + timedelta(days), each, now.tzinfo).timestamp()
        - now.timestamp()
        for days in (0, 1)
        for each in times
    )
    return round(min(wait for wait in waits if wait >= 1))
