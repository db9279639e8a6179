from rsplit import createTimeSlices, rolling_origin, sliding_window, time_series_cv


def test_names_are_the_padded_origin_in_either_base():
    slices = createTimeSlices(11, 9)
    assert slices.names == ["Training09", "Training10"]
    assert slices.to_dict()["test"] == {"Testing09": [9], "Testing10": [10]}


def test_round_origins_are_named_as_r_prints_them():
    slices = createTimeSlices(200_001, 100_000, skip=99_999)
    assert slices.names == ["Training1e+05", "Training2e+05"]
    assert slices["Training2e+05"] == slices[1]


def test_skip_has_three_meanings(frame):
    def origins(splits):
        return [int(train[-1]) for train in splits.train]

    data = frame({"t": list(range(9))})
    assert origins(createTimeSlices(data, 3, skip=2, one_based=True)) == [3, 6]
    assert origins(rolling_origin(data, 3, skip=2, one_based=True)) == [3, 6]
    assert origins(time_series_cv(data, "t", 3, skip=2, one_based=True)) == [8, 6, 4]
    assert origins(sliding_window(data, lookback=2, skip=2, one_based=True)) == [5, 6, 7, 8]
