import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rsplit.tables.zones import EPOCH, from_clock, to_clock

ZONES = ["Europe/Berlin", "Australia/Lord_Howe", "Pacific/Apia", "America/St_Johns", "Asia/Kolkata"]


@given(
    st.sampled_from(ZONES), st.integers(-(3 * 10**9), 3 * 10**9), st.sampled_from([40_001, 10**7])
)
def test_clock_times_agree_with_zoneinfo_and_convert_back(name, start, spacing):
    zone, instants = ZoneInfo(name), start + spacing * np.arange(400)
    local = [(EPOCH + dt.timedelta(seconds=s)).astimezone(zone) for s in instants.tolist()]
    clock = to_clock(instants, zone)
    assert (clock - instants).tolist() == [time.utcoffset().total_seconds() for time in local]
    (earlier, skipped), (later, _) = from_clock(clock, zone), from_clock(clock, zone, later=True)
    assert not skipped.any()
    assert np.array_equal(np.where([time.fold for time in local], later, earlier), instants)


def test_the_offset_changes_on_the_very_second():
    change = int(dt.datetime(2021, 3, 28, 1, tzinfo=dt.UTC).timestamp())
    instants = np.array([change - 1, change])
    assert (to_clock(instants, ZoneInfo("Europe/Berlin")) - instants).tolist() == [3600, 7200]
