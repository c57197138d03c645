"""The tracks of the made-up corridor, west to east."""

from dataclasses import dataclass

import numpy as np

from alignment import BRIDGE_M, LENGTH_M, TUNNEL_M, Array, ease, place

Fields = dict[str, str | int | float]

FOOT = 0.3048
SPACING = 14 * FOOT
TURNOUT_M = 120


def like(fields: Fields, **changes: str | int | float) -> Fields:
    return {**fields, **changes}


# A field that is left out is unknown.
PLAIN: Fields = dict(
    kind="main", track_count=1, passenger_only="no", signalled="yes", control="typical", idw="no",
    equipment="traditional", hazmat="yes", barrier="no", guard_rail="no", parapet="no", structure="none",
    bridge="no", tunnel="no")
TOWN = like(PLAIN, track_class=4, mgt=65, trains_per_day=32, max_speed_mph=60, structure="discrete")
VALLEY = like(PLAIN, track_class=5, mgt=35, trains_per_day=20, max_speed_mph=79, avg_speed_mph=55)
BRIDGE = like(VALLEY, bridge="yes", guard_rail="yes", parapet="yes", structure="continuous")
SINGLE = like(PLAIN, track_class=4, mgt=45, trains_per_day=26, max_speed_mph=60)
PASS = like(PLAIN, track_class=3, mgt=45, trains_per_day=26, max_speed_mph=40)
PLAINS = like(PLAIN, track_class=4, mgt=25, trains_per_day=15, max_speed_mph=79, track_count=2,
              spacing_m=4.3)
YARD: Fields = dict(kind="yard", max_speed_mph=10, hazmat="yes")

# The three sites of the worked example in Appendix D of FRA report DOT/FRA/ORD-19/28.
SITE = like(PLAIN, curved="no", on_gradient="no")
SITE1 = like(SITE, mgt=65, max_speed_mph=45, idw="yes", curved="yes", structure="discrete",
             guard_rail="yes", parapet="yes")
SITE2 = like(SITE, structure="single", hazmat="no", elevation_m=300)
SITE3 = like(SITE, on_gradient="yes", structure="continuous", elevation_m=280)
SITE2_SIDING = like(SITE2, kind="siding", track_class=2, mgt=25, max_speed_mph=25)
SITE3_TRUNK = like(SITE3, track_class=6, mgt=65, max_speed_mph=55, idw="yes", hazmat="no", barrier="yes",
                   guard_rail="yes", parapet="yes")
SITE3_COMMUTER = like(SITE3, track_class=5, passenger_only="yes", max_speed_mph=65, idw="yes", hazmat="no",
                      control="advanced", equipment="reinforced", barrier="yes", elevation_m=283.05)
SITE3_FREIGHT = like(SITE3, track_class=4, mgt=10, max_speed_mph=35, signalled="no", control="dark")


def beyond_site(site: Fields, **changes: str | int | float) -> Fields:
    """The same line outside the site, where its alignment and height are not recorded."""
    surveyed = ("curved", "on_gradient", "elevation_m")
    return like({name: value for name, value in site.items() if name not in surveyed}, **changes)


@dataclass(frozen=True)
class Track:
    id: str
    fields: Fields
    course: list[tuple[int, float]]  # Chainages and offsets, joined by reverse curves.

    @property
    def start_m(self) -> int:
        return self.course[0][0]

    @property
    def end_m(self) -> int:
        return self.course[-1][0]

    def offset_m(self, chainage_m: Array) -> Array:
        offset = np.full_like(chainage_m, self.course[0][1], dtype=float)
        for (start, before), (end, after) in zip(self.course, self.course[1:]):
            offset += (after - before) * ease((chainage_m - start) / (end - start))
        return offset

    def vertices(self) -> Array:
        """Every chainage in this file is a multiple of the step, so tracks meet in a shared vertex."""
        step_m = 20
        chainages = np.arange(self.start_m, self.end_m + 1, step_m, dtype=float)
        return np.round(place(chainages, self.offset_m(chainages)), 3)


def along(track_id: str, fields: Fields, start_m: int, end_m: int, offset_m: float = 0) -> Track:
    return Track(track_id, fields, [(start_m, offset_m), (end_m, offset_m)])


def loop(track_id: str, fields: Fields, start_m: int, end_m: int, parent_m: float, offset_m: float) -> Track:
    """A track that leaves its parent by a turnout, and rejoins it by another."""
    return Track(track_id, fields, [(start_m, parent_m), (start_m + TURNOUT_M, offset_m),
                                    (end_m - TURNOUT_M, offset_m), (end_m, parent_m)])


def town() -> list[Track]:
    yard_offsets = [0.0] + [7.5 + 4.8 * i for i in range(6)]
    return [
        along("alder_main1", TOWN, 0, 9_400),
        along("alder_main2", TOWN, 0, 9_400, -SPACING),
        loop("alder_main3", like(TOWN, mgt=30, trains_per_day=14), 4_600, 8_000, -SPACING, -2 * SPACING),
        Track("alder_crossover", dict(kind="siding"), [(900, -SPACING), (900 + TURNOUT_M, 0)]),
        *(loop(f"alder_yard{i + 1}", YARD, 1_500 + i * TURNOUT_M, 3_900 - i * TURNOUT_M, inner, outer)
          for i, (inner, outer) in enumerate(zip(yard_offsets, yard_offsets[1:]))),
        along("site1_main1", like(SITE1, track_class=7, elevation_m=223.05), 9_400, 10_600),
        along("site1_main2", like(SITE1, track_class=5, elevation_m=220), 9_400, 10_600, -SPACING),
    ]


def valley() -> list[Track]:
    lead = beyond_site(SITE2_SIDING)
    return [
        along("valley_west1", VALLEY, 10_600, BRIDGE_M[0]),
        along("valley_west2", VALLEY, 10_600, BRIDGE_M[0], -SPACING),
        along("wend_bridge1", BRIDGE, *BRIDGE_M),
        along("wend_bridge2", BRIDGE, *BRIDGE_M, -SPACING),
        along("valley_east1", VALLEY, BRIDGE_M[1], 22_000),
        Track("valley_east2", VALLEY, [(BRIDGE_M[1], -SPACING), (21_800, -SPACING), (22_000, 0)]),
        along("heath_main", SINGLE, 22_000, 32_000),
        loop("heath_siding", dict(kind="siding"), 25_600, 28_000, 0, 5.2),
        along("site2_main", like(SITE2, track_class=6, mgt=45, max_speed_mph=55, guard_rail="yes"),
              32_000, 33_500),
        Track("site2_lead_west", lead, [(31_800, 0), (31_800 + TURNOUT_M, SPACING), (32_000, SPACING)]),
        along("site2_siding", SITE2_SIDING, 32_000, 33_500, SPACING),
        Track("site2_lead_east", lead, [(33_500, SPACING), (33_700 - TURNOUT_M, SPACING), (33_700, 0)]),
    ]


def hills() -> list[Track]:
    return [
        along("foothill_main", {}, 33_500, 38_000),
        along("pass_west", PASS, 38_000, TUNNEL_M[0]),
        along("pass_tunnel", like(PASS, tunnel="yes", structure="continuous"), *TUNNEL_M),
        along("pass_east", PASS, TUNNEL_M[1], 52_000),
        loop("pass_siding", dict(kind="siding", max_speed_mph=15), 47_600, 49_400, 0, -6.1),
        along("plains_centre_line", PLAINS, 52_000, 64_000),
    ]


def suburbs() -> list[Track]:
    commuter_m, freight_m = 25 * FOOT, -165 * FOOT
    trunk = beyond_site(SITE3_TRUNK, trains_per_day=34, structure="none")
    commuter = beyond_site(SITE3_COMMUTER, trains_per_day=40, structure="none")
    freight = beyond_site(SITE3_FREIGHT, trains_per_day=6, structure="none")
    return [
        along("trunk_west", like(trunk, barrier="no", guard_rail="no", parapet="no"), 64_000, 71_000),
        Track("commuter_west", commuter, [(69_000, 0), (69_300, commuter_m), (71_000, commuter_m)]),
        Track("freight_west", freight, [(67_000, 0), (68_200, freight_m), (71_000, freight_m)]),
        along("site3_trunk", SITE3_TRUNK, 71_000, 73_000),
        along("site3_commuter", SITE3_COMMUTER, 71_000, 73_000, commuter_m),
        along("site3_freight", SITE3_FREIGHT, 71_000, 73_000, freight_m),
        along("trunk_east", trunk, 73_000, LENGTH_M),
        along("commuter_east", commuter, 73_000, LENGTH_M, commuter_m),
        Track("freight_east", freight, [(73_000, freight_m), (73_600, freight_m), (75_600, -320)]),
        along("mill_spur", dict(kind="industrial"), 75_600, 76_400, -320),
    ]


def all_tracks() -> list[Track]:
    return town() + valley() + hills() + suburbs()
