"""The level crossings of the made-up corridor: busy and gated in the towns, quiet between them."""

import random

import numpy as np

from tracks import Fields, Track

TOWN_M = [500, 1_240, 4_300, 5_060, 5_900, 6_700, 7_460, 8_600, 76_800, 78_000, 79_300, 80_200, 81_700,
          82_600, 83_500]
COUNTRY_M = [11_700, 13_900, 15_200, 17_100, 19_000, 20_800, 22_900, 24_700, 26_900, 28_700, 30_600, 34_600,
             36_900, 41_000, 47_200, 51_200, 53_400, 55_100, 57_000, 58_700, 61_200, 62_600, 64_900, 66_200]
# Accidents in five years, by chainage.
ACCIDENTS = {1_240: 1, 5_900: 3, 7_460: 1, 19_000: 1, 57_000: 2, 79_300: 2, 82_600: 1}
UNSURVEYED_M = [28_700, 34_600, 36_900, 62_600]
FARM_TRACK_M = 47_200


def rail_fields(chainage_m: int, tracks: list[Track]) -> Fields:
    """What the tracks at this place record, so that the two layers agree."""
    here = [track for track in tracks if track.start_m < chainage_m < track.end_m
            and abs(track.offset_m(np.array([chainage_m]))[0]) < 20]
    mains = [track.fields for track in here if track.fields.get("kind", "main") == "main"]
    counts = [int(fields.get("track_count", 1)) for fields in mains]
    trains = sum(count * int(fields["trains_per_day"]) for count, fields in zip(counts, mains))
    switching = 6 if chainage_m < 5_000 else 0
    return dict(trains_per_day=trains + switching, switching_trains=switching, day_through_trains=trains // 2,
                max_speed_mph=max(int(fields["max_speed_mph"]) for fields in mains),
                main_tracks=sum(counts), other_tracks=len(here) - len(mains))


def town_road(chance: random.Random) -> Fields:
    aadt = int(round(chance.lognormvariate(8.5, 0.8), -1))
    return dict(device="gates", aadt=aadt, lanes=4 if aadt > 7_000 else 2, paved="yes", urban="yes",
                road_speed_mph=chance.choice([25, 30, 35, 45]), truck_percent=chance.randint(3, 14),
                population_per_km2=chance.randrange(400, 2_400, 10))


def country_road(chance: random.Random) -> Fields:
    aadt = int(chance.lognormvariate(4.8, 1.7)) + 5
    device = "gates" if aadt > 900 else "lights" if aadt > 250 else "passive"
    paved = aadt > 80
    return dict(device=device, aadt=aadt, lanes=2 if aadt > 30 else 1, paved="yes" if paved else "no",
                urban="no", road_speed_mph=55 if paved else 30, truck_percent=chance.randint(8, 30),
                population_per_km2=chance.randint(2, 40))


def all_crossings(tracks: list[Track], chance: random.Random) -> list[tuple[int, Fields]]:
    """The chainage and the fields of each."""
    crossings = []
    for number, chainage_m in enumerate(sorted(TOWN_M + COUNTRY_M), start=1):
        fields: Fields = dict(id=f"LC{number:02}")
        if chainage_m in UNSURVEYED_M:
            fields |= dict(device="passive")
        else:
            fields |= town_road(chance) if chainage_m in TOWN_M else country_road(chance)
            fields |= rail_fields(chainage_m, tracks)
            fields |= dict(accidents=ACCIDENTS.get(chainage_m, 0), history_years=5)
        if chainage_m == FARM_TRACK_M:
            fields |= dict(aadt=3)
        crossings.append((chainage_m, fields))
    return crossings
