"""Gaps, tones and echoes."""
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hpsparse import EchoCanceller, fill, tones
from numpy.testing import assert_allclose, assert_array_equal
from problems import noise

T = np.arange(300)
WAVE = np.sin(T / 9)
CHANNELS = np.sin(T / np.arange(3, 23)[:, None] * (1 + 4 * (np.arange(20) % 2))[:, None])
PICTURE = np.add.outer(np.sin(T[:24] / 7), np.cos(T[:30] / 9))


@pytest.mark.parametrize("signal, options", [
    (WAVE, {}),
    (WAVE.astype(np.float32), {}),
    (np.exp(0.3j * T).astype(np.complex64), {}),
    (np.exp((2j - 0.01) * T), {"form": "tones"}),
    (CHANNELS[:, :100], {"axis": -1}),
    (CHANNELS[:, :100].T, {"axis": 0}),
    (PICTURE, {"threads": 2}),
    (PICTURE[..., None] * [1, -0.5, 2], {}),
])
def test_a_fill_changes_only_the_gaps_and_only_in_a_copy(signal, options):
    holes = np.random.default_rng(0).random(signal.shape) < 0.03
    torn = np.where(holes, np.nan, signal)
    result = fill(torn, **options)
    assert result.signal.dtype == signal.dtype and result.status == "Converged" and np.isnan(torn[holes]).all()
    assert_array_equal(result.signal[~holes], signal[~holes])
    assert abs(result.signal - signal)[holes].mean() < 0.02


def test_a_slender_matrix_is_channels():
    stereo = np.where(np.eye(2, 300, 99), np.nan, CHANNELS[:2])
    assert_array_equal(fill(stereo).signal, fill(stereo, axis=1).signal)
    assert_array_equal(fill(stereo.T).signal, fill(stereo.T, axis=0).signal)


def test_gaps_can_be_marked_in_any_way():
    holes = T % 50 == 9
    expected = fill(np.where(holes, np.nan, np.rint(1000 * WAVE))).signal
    whole = np.rint(1000 * WAVE * ~holes).astype(np.int16)
    assert_array_equal(fill(whole, holes=holes).signal, expected)
    assert_array_equal(fill(np.ma.array(whole, mask=holes)).signal, expected)
    colours, scratch = PICTURE[..., None] * [1, 2, 3], np.eye(24, 30, 3, bool)
    assert_allclose(fill(colours * ~scratch[..., None], holes=scratch).signal, colours, atol=0.2)
    assert fill(np.where(holes, complex(0, np.nan), 1j)).signal[9] == pytest.approx(1j)


def test_a_fill_takes_a_clip_level_a_sign_and_a_time_limit():
    assert_allclose(fill(WAVE[:280].clip(-0.9, 0.9), clip_level=0.9).signal, WAVE[:280], atol=0.02)
    assert fill(WAVE + 0.9, holes=WAVE < -0.9, non_negative=True).signal.min() >= 0
    assert fill(WAVE, holes=T == 9, time_limit=0).status == "TimeLimit"


@pytest.mark.parametrize("signal, options, message", [
    ([], {}, "not be empty"),
    (np.zeros((2, 2, 2, 2)), {}, "one or two dimensions"),
    (np.zeros((9, 9, 5)), {}, "colours is 5"),
    ([np.nan] * 9, {}, "all gaps"),
    (CHANNELS[:2] * [[1], [np.nan]], {}, "one of its recordings"),
    ([1, np.inf, np.nan, 4], {}, "infinity"),
    (WAVE, {"holes": [True, False]}, "holes has the shape"),
    (PICTURE, {"axis": 2}, "axis is 2"),
    (PICTURE, {"axis": 0, "form": "picture"}, "left out for a picture"),
    (PICTURE, {"form": "recording"}, "which axis"),
])
def test_a_bad_fill_raises(signal, options, message):
    with pytest.raises(ValueError, match=message):
        fill(signal, **options)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_real_tones_are_found_through_gaps_and_noise(dtype):
    signal = 5 + np.cos(2 * np.pi * 0.1234 * T + 1) + 2 * np.cos(2 * np.pi * 0.31 * T - 2)
    result = tones(np.where(T % 7 < 5, signal + noise(300, 0.01), np.nan).astype(dtype))
    assert (abs(result.frequency - [0.31, 0.1234]) < 4 * result.frequency_deviation).all() and result.frequency_deviation.max() < 1e-5
    assert_allclose([*result.amplitude, *result.phase, result.intercept, result.noise_level], [2, 1, -2, 1, 5, 0.01], atol=0.007)
    assert_allclose(result.signal, signal, atol=0.01)


def test_snapshots_share_their_frequencies():
    at, gains = np.sort(np.random.default_rng(0).uniform(0, 10, 80)), np.array([[1], [-2j]])
    signals = gains * np.exp(-2j * np.pi * 1.7 * at)
    result = tones(np.where(np.eye(2, 80), np.nan, signals), at=at)
    assert result.intercept is None
    assert_allclose(result.frequency, [-1.7])
    assert_allclose(result.amplitude * np.exp(1j * result.phase), gains, atol=1e-9)
    assert_allclose(result.signal, signals, atol=1e-9)
    assert_allclose(tones(signals.real + [[3], [4]], at=at).intercept, [3, 4])


def test_the_search_for_tones_has_limits():
    signal = 2 * np.cos(0.2 * np.pi * T) + np.cos(0.6 * np.pi * T)
    strongest = tones(signal, max_tones=1)
    assert strongest.status == "IterationLimit"
    assert_allclose(strongest.frequency, [0.1], atol=1e-4)
    assert_allclose(tones(signal, min_frequency=0.2).frequency, [0.3], atol=1e-4)
    assert_allclose(tones(signal, max_frequency=0.2).frequency, [0.1], atol=1e-4)
    assert tones(signal, time_limit=0).status == "TimeLimit"
    assert tones(np.zeros(50)).frequency.shape == (0,)


@pytest.mark.parametrize("signal, options, message", [
    (1.0, {}, "must be a vector"),
    (WAVE[:, None], {}, "in each row"),
    ([np.nan] * 9, {}, "positions"),
    (np.where(T == 9, np.inf, WAVE), {}, "infinity"),
    (WAVE, {"at": T[1:]}, "at has the shape"),
    (WAVE, {"max_tones": 2**30}, "from 1 to 1024"),
])
def test_a_bad_search_for_tones_raises(signal, options, message):
    with pytest.raises(ValueError, match=message):
        tones(signal, **options)


FAR = noise(40_000, 1)
HEARD = 0.5 * np.concatenate([np.zeros(30), FAR[:-30]])


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_an_echo_is_cancelled_alike_however_the_stream_is_cut(dtype):
    whole, cut = EchoCanceller(128, dtype=dtype), EchoCanceller(128, dtype=dtype)
    output = whole.process(FAR, HEARD)
    assert output.dtype == dtype and abs(output[-1000:]).max() < 1e-3 and whole.clock_drift_ppm == 0
    assert_allclose(whole.weights, 0.5 * (np.arange(128) == 30), atol=1e-3)
    assert_array_equal(np.concatenate([*map(cut.process, np.array_split(FAR, 77), np.array_split(HEARD, 77))]), output)


def test_a_canceller_starts_from_weights_and_counts_what_it_skips():
    canceller = EchoCanceller(64, weights=0.5 * (np.arange(64) == 30))
    assert abs(canceller.process(FAR[:99], HEARD[:99])).max() < 0.05
    canceller.process([0, 0], [np.nan, np.inf])
    assert canceller.skipped_samples == 2


def test_a_canceller_measures_the_drift_of_a_clock():
    times, canceller = np.arange(80_000), EchoCanceller(128)
    far = np.convolve(noise(80_100, 1), np.hanning(7), "same")
    canceller.process(far[:80_000], np.interp(times * (1 + 100e-6) - 60, np.arange(80_100), far))
    assert canceller.clock_drift_ppm == pytest.approx(100, rel=0.2)


def test_threads_take_turns_at_a_canceller():
    shared, alone = EchoCanceller(512), EchoCanceller(512)
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(shared.process, [FAR] * 4, [HEARD] * 4))
    alone.process(np.tile(FAR, 4), np.tile(HEARD, 4))
    assert_array_equal(shared.weights, alone.weights)


@pytest.mark.parametrize("call, error, message", [
    (lambda: EchoCanceller(0), ValueError, "taps is 0"),
    (lambda: EchoCanceller(2**30), ValueError, "taps is 1073741824"),
    (lambda: EchoCanceller(9, weights=[1, 2]), ValueError, "one for each tap"),
    (lambda: EchoCanceller(9, dtype=complex), ValueError, "real samples"),
    (lambda: EchoCanceller(9).process([1, 2], [1]), ValueError, "one length"),
    (lambda: EchoCanceller(9).process([1j], [1]), TypeError, "far_end is complex"),
])
def test_misuse_of_a_canceller_raises(call, error, message):
    with pytest.raises(error, match=message):
        call()
