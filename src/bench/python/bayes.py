"""The Bayesian VAR's sampler beside a plain NumPy and SciPy version, by effective draws a second.

The plain version has the same model, priors and Gibbs blocks, for monthly series and then one
quarterly one. It draws each equation's coefficients at once, as is usual, and has no steps with
the hidden months integrated out. Both run one chain on one thread, timed by the processor.
"""

import time

import numpy as np
import ours
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

Array = NDArray[np.float64]

OWN, COMMON, PERSISTENCE, BLOCK, WATCHED = 5.0, 6.0, 0.97, 48, 60

# The medians of the tightness of the same month, own lags, other lags and other lags in the hidden
# series' equation, which are learnt, and the fixed one of that series' lags.
TIGHTNESS = np.array([0.3, 0.2, 0.1, 0.03, 0.2])


class Sampler:
    """One chain. Rows are months, and the last column is the hidden series."""

    def __init__(self, data: Array, lags: int) -> None:
        """Takes the published values, with NaN for the rest."""
        self.rng = np.random.default_rng(1)
        ends = np.flatnonzero(~np.isnan(data[:, -1]))
        self.length, self.width = data.shape
        self.lags, self.sums, self.x = lags, data[ends, -1], np.nan_to_num(data)
        band = sparse.diags([1.0, 2, 3, 2, 1], [0, -1, -2, -3, -4], (self.length, self.length))
        self.rows = sparse.csr_matrix(band)[ends]
        self.coefficients = np.zeros((self.width, self.width * (lags + 1)))
        self.mean, self.variance = np.zeros(self.width), np.full(self.width, 0.5)
        self.own, self.shared = np.ones(data.shape), np.ones(self.length)
        self.h, self.spread, self.tightness = np.zeros(self.length), 0.7, TIGHTNESS.copy()
        equation, column = np.indices(self.coefficients.shape)
        lag, series, last = column // self.width, column % self.width, self.width - 1
        own, hidden = series == equation, (series == last) & (lag > 0)
        self.free = (lag > 0) | (series < equation)
        self.group = np.select([lag == 0, hidden, own, equation == last], [0, 4, 1, 3], 2)
        self.decay = 1 / np.maximum(lag, 1)
        self.decay[hidden] *= np.where(own, 0.75 * self.decay, 0.02)[hidden]
        self.decay[hidden & (lag == 3)] = np.where(own, 1, 0.15)[hidden & (lag == 3)]
        self.centre = np.where(own & hidden & (lag == 1), -0.25, 0.0)
        # The hidden series' third column is an average of its first three lags.
        self.basis = np.eye(self.coefficients.shape[1])
        first = [self.width * k + last for k in (1, 2, 3)]
        self.basis[first, first[-1]] = np.array([3, 2, 1]) / 6

    def lagged(self) -> Array:
        """Returns each series less its mean, at lags 0 to p."""
        padded = np.vstack([np.zeros((self.lags, self.width)), self.x - self.mean])
        return np.hstack([padded[self.lags - k :][: self.length] for k in range(self.lags + 1)])

    def system(self) -> Array:
        """Returns the matrix that turns the lagged series into the shocks."""
        system = np.eye(*self.coefficients.shape) - self.coefficients @ self.basis.T
        # The hidden series' own lags act on the residual of its regression on the same month.
        last = system[-1].reshape(-1, self.width)
        last[1:, :-1] += np.outer(last[1:, -1], last[0, :-1])
        return np.asarray(system)

    def weights(self) -> Array:
        """Returns the shocks' precisions."""
        return np.asarray(self.own * self.shared[:, None] / self.variance)

    def draw_months(self) -> Array:
        """Draws the hidden months from their sparse precision, and returns the shocks."""
        self.x[:, -1] = 0
        system, weights, size = self.system(), self.weights(), self.length
        loadings = system[:, self.width - 1 :: self.width]
        noise = np.sqrt(weights) * self.rng.standard_normal(weights.shape)
        pulls = (noise - weights * (self.lagged() @ system.T)) @ loadings
        products = np.einsum("ia,ib->iab", loadings, loadings).reshape(self.width, -1)
        blocks = (weights @ products).reshape(size, self.lags + 1, self.lags + 1)
        bands, right = np.zeros((self.lags + 1, size)), np.zeros(size)
        for a in range(self.lags + 1):
            right[: size - a] += pulls[a:, a]
            bands[: a + 1, : size - a] += blocks[a:, a, a::-1].T
        lower = sparse.dia_matrix((bands, -np.arange(self.lags + 1)), (size, size))
        precision = lower + lower.T - sparse.diags(bands[0])
        matrix = sparse.bmat([[precision, self.rows.T], [self.rows, None]], format="csc")
        self.x[:, -1] = splu(matrix).solve(np.concatenate([right, self.sums]))[:size]
        return np.asarray(self.lagged() @ system.T)

    def draw_scales(self, shocks: Array) -> None:
        """Draws the own scales, the volatility and its spread, and the common scales."""
        squares = shocks**2 / self.variance
        self.own = self.rng.chisquare(OWN + 1, shocks.shape) / (
            OWN + squares * self.shared[:, None]
        )
        sums = (squares * self.own).sum(axis=1)
        for start in range(-int(self.rng.integers(BLOCK)), self.length, BLOCK):
            if start + BLOCK > 0:
                self.draw_volatility(sums, slice(max(0, start), start + BLOCK))
        total = float(self.spread**2 * self.h @ self.prior_times(self.h))
        self.spread = self.draw_scale(self.spread, 0.7, 0.5, self.length, total)
        calm = np.exp(-self.h)
        draws = self.rng.chisquare(COMMON + self.width, self.length)
        self.shared = calm * draws / (COMMON + sums * calm)

    def prior_times(self, h: Array) -> Array:
        """Returns the prior precision of the log volatility times a path."""
        steps = np.append(h[0] * (1 - PERSISTENCE**2), h[1:] - PERSISTENCE * h[:-1])
        steps[:-1] -= PERSISTENCE * steps[1:]
        return np.asarray(steps / (self.spread**2 * (1 - PERSISTENCE**2)))

    def draw_volatility(self, sums: Array, block: slice) -> None:
        """Proposes a block of the log volatility around one step of Fisher's scoring."""
        count, step = self.width, 1 / (self.spread**2 * (1 - PERSISTENCE**2))
        size = len(self.h[block])
        diagonal = step * (1 + PERSISTENCE**2) + count / 2 * COMMON / (count + COMMON + 2)
        bands = np.array([np.full(size, -PERSISTENCE * step), np.full(size, diagonal)])
        root = linalg.cholesky_banded(bands, check_finite=False)

        def expand(h: Array) -> tuple[float, Array]:
            scaled, prior = sums[block] * np.exp(-h[block]), self.prior_times(h)
            density = (count * h[block] + (count + COMMON) * np.log(COMMON + scaled)).sum()
            slope = ((count + COMMON) * scaled / (COMMON + scaled) - count) / 2 - prior[block]
            move = linalg.cho_solve_banded((root, False), slope, check_finite=False)
            return float(-(density + h @ prior) / 2), h[block] + move

        noise, proposal = self.rng.standard_normal(size), self.h.copy()
        before, centre = expand(self.h)
        proposal[block] = centre + linalg.solve_banded((0, 1), root, noise, check_finite=False)
        after, centre = expand(proposal)
        gap = self.h[block] - centre
        back = root[1] * gap + np.append(root[0, 1:] * gap[1:], 0)
        if np.log(self.rng.random()) < after - before + (noise @ noise - back @ back) / 2:
            self.h = proposal

    def draw_scale(self, now: float, usual: float, doubt: float, count: int, total: float) -> float:
        """Draws the standard deviation of so many normal values, under a lognormal prior."""
        proposal = float(np.sqrt(total / self.rng.chisquare(count)))
        ratio = (np.log(now / usual) ** 2 - np.log(proposal / usual) ** 2) / (2 * doubt**2)
        return proposal if np.log(self.rng.random()) < ratio else now

    def draw_normal(self, precision: Array, right: Array) -> Array:
        """Draws from the normal distribution with a precision and the mean that it solves for."""
        root = linalg.cholesky(precision, lower=True, check_finite=False)
        half = linalg.solve_triangular(root, right, lower=True, check_finite=False)
        half += self.rng.standard_normal(len(right))
        return np.asarray(linalg.solve_triangular(root.T, half, check_finite=False))

    def draw_parameters(self, shocks: Array) -> None:
        """Draws the means, each equation's coefficients, the tightnesses and the variances."""
        weights = self.weights()
        loadings = self.system().reshape(self.width, -1, self.width).sum(axis=1)
        precision = loadings.T @ (weights.sum(axis=0)[:, None] * loadings) + 4 * np.eye(self.width)
        right = (weights * shocks).sum(axis=0) @ loadings - 4 * self.mean
        self.mean += self.draw_normal(precision, right)
        columns = self.lagged() @ self.basis
        prior = (self.tightness[self.group] * self.decay) ** -2
        for e, free in enumerate(self.free[:-1]):
            scaled = columns * np.sqrt(weights[:, e : e + 1])
            gram = scaled.T @ scaled
            self.coefficients[e, free] = self.draw_normal(
                gram[free][:, free] + np.diag(prior[e, free]),
                (gram[e] + prior[e] * self.centre[e])[free],
            )
        self.draw_hidden_equation(np.sqrt(weights[:, -1:]) * self.lagged(), prior[-1])
        for group in range(4):
            sizes = (self.coefficients / self.decay)[self.free & (self.group == group)]
            self.tightness[group] = self.draw_scale(
                self.tightness[group], TIGHTNESS[group], 0.7, len(sizes), sizes @ sizes
            )
        shocks = self.lagged() @ self.system().T
        sums = (weights * shocks**2).sum(axis=0) * self.variance
        self.variance = (2 + sums) / self.rng.chisquare(4 + self.length, self.width)

    def draw_hidden_equation(self, lagged: Array, prior: Array) -> None:
        """Draws the coefficients on other series and then the own lags: each part is linear."""
        row, own = self.coefficients[-1], np.arange(len(prior)) % self.width == self.width - 1
        for part in (self.free[-1] & ~own, self.free[-1] & own):
            whole = (row @ self.basis.T).reshape(-1, self.width)
            values = lagged.reshape(self.length, -1, self.width).copy()
            if part[0]:
                values[:, 0, :-1] -= np.einsum("tkj,k->tj", values[:, 1:, :-1], whole[1:, -1])
            else:
                values[:, 1:, -1] -= values[:, 1:, :-1] @ whole[0, :-1]
            regressors = values.reshape(self.length, -1) @ self.basis[:, part]
            row[part] += self.draw_normal(
                regressors.T @ regressors + np.diag(prior[part]),
                regressors.T @ (lagged @ self.system()[-1])
                + (prior * (self.centre[-1] - row))[part],
            )

    def sweep(self) -> Array:
        """Draws everything once, and returns the last hidden months and log volatility."""
        shocks = self.draw_months()
        self.draw_scales(shocks)
        self.draw_parameters(shocks)
        return np.append(self.x[-WATCHED:, -1], self.h[-1])


def effective(draws: Array) -> float:
    """Returns the harmonic mean of the columns' effective numbers of draws, by Geyer's rule."""
    count = len(draws) // 2 * 2
    spectrum = np.abs(np.fft.rfft(draws - draws.mean(axis=0), 2 * count, axis=0)) ** 2
    covariances = np.fft.irfft(spectrum, axis=0)[:count]
    pairs = (covariances[::2] + covariances[1::2]) / covariances[0]
    times = 2 * np.maximum(0, np.minimum.accumulate(pairs)).sum(axis=0) - 1
    return float(count / np.maximum(1, times).mean())


def report(sweeps: int = 1000) -> str:
    """Returns the times of default fits, and both samplers' speeds."""
    folder = ours.TARGET / "bench"
    lines = [
        "| series, lags | default fit, s | a sweep, ms | NumPy's, ms | effective draws a second"
        " | NumPy's | ratio |",
        "|---" * 7 + "|",
    ]
    for width, lags in ((5, 3), (10, 6), (20, 6)):
        arguments = map(str, (width, lags, sweeps, folder))
        fit, seconds = ours.numbers("BayesianSpeed", *arguments, options=(ours.ONE_THREAD,))
        rate = effective(np.loadtxt(folder / "bayes-draws.csv", delimiter=",")) / seconds
        plain = Sampler(np.loadtxt(folder / "bayes-data.csv", delimiter=","), lags)
        for _ in range(200):
            plain.sweep()
        started = time.process_time()
        draws = np.array([plain.sweep() for _ in range(sweeps)])
        theirs = time.process_time() - started
        peer = effective(draws) / theirs
        lines.append(
            f"| {width}, {lags} | {fit:.1f} | {1e3 * seconds / sweeps:.2f} "
            f"| {1e3 * theirs / sweeps:.1f} | {rate:,.0f} | {peer:,.0f} | {rate / peer:.1f} |"
        )
    return "\n".join(lines)
