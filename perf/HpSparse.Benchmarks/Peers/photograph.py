"""The default solver's method on NumPy, SciPy and PyWavelets, for one square image.

It is vector approximate message passing, with the noise and a Gaussian-mixture prior learned by expectation-maximisation.
The operator is of the same kind as HpSparse's `dct` in the db4 basis, from a random draw of its own.
"""
from serving import np, optional_imports, read, serve

with optional_imports():
    import pywt
    import scipy
    import scipy.fft

COARSEST_SIDE = 16
DAMPING = 0.85
TOLERANCE = 1e-3
MAX_PASSES = 300


class Camera:
    """Wavelet synthesis, random signs, the DCT and a random quarter of its rows. The rows are orthonormal."""

    def __init__(self, side, dtype):
        random = np.random.default_rng(1)
        self.side, self.size = side, side * side
        self.levels = (side // COARSEST_SIDE).bit_length() - 1
        self.signs = random.choice([-1, 1], self.size).astype(dtype)
        self.kept = np.sort(random.choice(self.size, self.size // 4, replace=False))
        self.layout = self._split(np.zeros((side, side), dtype))[1]

    def _split(self, image):
        return pywt.coeffs_to_array(pywt.wavedec2(image, "db4", "periodization", self.levels))

    def image(self, coefficients):
        bands = pywt.array_to_coeffs(coefficients.reshape(self.side, self.side), self.layout, "wavedec2")
        return pywt.waverec2(bands, "db4", "periodization").ravel()

    def measure(self, pixels):
        return scipy.fft.dct(self.signs * pixels, norm="ortho", overwrite_x=True)[self.kept]

    def adjoint(self, measurements):
        spectrum = np.zeros(self.size, measurements.dtype)
        spectrum[self.kept] = measurements
        pixels = self.signs * scipy.fft.idct(spectrum, norm="ortho", overwrite_x=True)
        return self._split(pixels.reshape(self.side, self.side))[0].ravel()


class Mixture:
    """The prior: a spike at zero and three zero-mean Gaussians. Entries enter only through their squares."""

    def __init__(self, variance, density):
        self.variances = variance / density * np.array([0, 0.05, 0.5, 2.5])
        self.weights = np.array([1 - density, density / 3, density / 3, density / 3])

    def _posterior(self, squares, blur):
        """Each component's probability for each entry, and how much of an entry each component keeps."""
        widths = self.variances + blur
        odds = np.outer((-0.5 / widths).astype(squares.dtype), squares)
        odds += np.log(self.weights / np.sqrt(widths)).astype(squares.dtype)[:, None]
        odds -= odds.max(axis=0)
        np.exp(odds, out=odds)
        odds /= odds.sum(axis=0)
        return odds, self.variances / widths

    def learn(self, squares, blur):
        """Updates the prior, and returns a better estimate of the variance that blurs the entries."""
        odds, keep = self._posterior(squares, blur)
        counts, energies = odds.sum(axis=1) + 1e-9, odds @ squares
        self.variances = keep**2 * energies / counts + keep * blur
        self.weights = counts / counts.sum()
        return float(((1 - keep) ** 2 @ energies + blur * keep @ counts) / squares.size)

    def denoise(self, entries, squares, blur):
        """The posterior mean, and its average derivative."""
        odds, keep = self._posterior(squares, blur)
        keep = keep.astype(entries.dtype)
        factor = keep @ odds
        slope = factor.mean() + (keep**2 @ odds - factor**2) @ squares / (blur * entries.size)
        return factor * entries, float(np.clip(slope, 1e-6, 0.95))


def recover(camera, y):
    ratio = y.size / camera.size
    doubt = float(y @ y) / y.size
    noise = 1e-3 * doubt
    prior = Mixture(doubt, ratio / 4)
    guess = estimate = np.zeros(camera.size, y.dtype)
    for finished in range(MAX_PASSES):
        gap = y - camera.measure(camera.image(guess))
        gap_power = float(gap @ gap) / gap.size
        for _ in range(3 if finished else 0):
            distrust = noise / (doubt + noise)
            noise = max(gap_power * distrust**2 + doubt * distrust, 1e-30 * doubt)

        blurred = guess + camera.adjoint(gap / ratio)
        blur = (doubt + noise) / ratio - doubt
        squares = blurred * blurred
        for _ in range(2):
            blur = prior.learn(squares, blur)

        previous = estimate
        estimate, slope = prior.denoise(blurred, squares, blur)
        guess = DAMPING / (1 - slope) * (estimate - slope * blurred) + (1 - DAMPING) * guess
        doubt = (DAMPING * (blur * slope / (1 - slope)) ** 0.5 + (1 - DAMPING) * doubt**0.5) ** 2
        if np.linalg.norm(estimate - previous) < TOLERANCE * np.linalg.norm(estimate):
            break
    return camera.image(estimate)


def prepare(dtype):
    pixels = read("pixels").astype(dtype)
    camera = Camera(round(pixels.size**0.5), dtype)
    y = camera.measure(pixels)
    return {"recover": lambda: recover(camera, y)}


serve(f"NumPy {np.__version__}, SciPy {scipy.__version__}, PyWavelets {pywt.__version__}", prepare)
