"""Writes each model family's likelihood, latent month and forecast on bundled data.

Run it with .venv/bin/python, after ./run bench has been run. FamilyReferenceTest holds mixfreq
to the file. The mixed-frequency cases are plain Gaussian algebra on a model's moving-average
weights, with no filter. The airline model is statsmodels' SARIMAX.
"""

import json
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from peers import DATA
from statsmodels.tsa.statespace.sarimax import SARIMAX

Array = NDArray[np.float64]
Answers = dict[str, float]

FILE = DATA.parent / "src/test/resources/families.json"
MONTHS = pd.period_range("2004-11", "2020-12", freq="M")
LAGS = 400
IMPACT = np.array([[0.3, 0.0], [0.04, 0.1]])
AR = np.array([[0.3, 0.6], [0.1, 0.7]])
MA = np.array([[0.1, 0.05], [0.0, -0.03]])
SEASONAL_MA = np.array([[0.2, 0.0], [-0.1, 0.3]])


def growth(file: str, name: str, last: str) -> pd.Series:
    """Returns a bundled series' growth in percent, from 2005 on."""
    levels = pd.read_csv(DATA / file, index_col="period")[name].dropna()
    levels.index = pd.PeriodIndex(levels.index, freq="Q" if "Q" in last else "M")
    return (100 * np.log(levels).diff()).loc["2005":last]


def row(series: int, period: pd.Period, width: int) -> Array:
    """Returns the weights of a month's or a quarter's growth on the latent months."""
    weights = np.ones(1) if period.freqstr == "M" else np.array([1, 2, 3, 2, 1]) / 3
    end = MONTHS.get_loc(period.asfreq("M", "end")) + 1
    result = np.zeros((len(MONTHS), width))
    result[end - len(weights) : end, series] = weights
    return result.ravel()


def covariance(psi: Array) -> Array:
    """Returns the covariance of all latent months, from the weights on unit shocks by lag."""
    count = len(MONTHS)
    gamma = [np.einsum("kij,klj->il", psi[h:], psi[: LAGS - h]) for h in range(count)]
    return np.block(
        [[gamma[t - s] if t >= s else gamma[s - t].T for s in range(count)] for t in range(count)]
    )


def observed(width: int) -> tuple[Array, Array]:
    """Returns J and y for GDP, and for employment too if there are two series."""
    data = [
        growth("us-quarterly.csv", "GDPC1", "2019Q3"),
        growth("us-monthly.csv", "PAYEMS", "2019-11"),
    ][:width]
    rows = [row(s, period, width) for s, one in enumerate(data) for period in one.index]
    return np.array(rows), np.concatenate([one.to_numpy() for one in data])


def answers(psi: Array) -> Answers:
    """Conditions on the data."""
    width = psi.shape[1]
    latent = covariance(psi)
    j, y = observed(width)
    v = j @ latent @ j.T
    distance = y @ np.linalg.solve(v, y)
    result = {"logLikelihood": -(np.linalg.slogdet(2 * np.pi * v)[1] + distance) / 2}
    for period in ("2008-10", "2020Q3"):
        target = row(0, pd.Period(period), width)
        shared = j @ latent @ target
        weights = np.linalg.solve(v, shared)
        result[f"mean {period}"] = weights @ y
        result[f"error {period}"] = np.sqrt(target @ latent @ target - weights @ shared)
    return result


def at_best_scales(psi: Array) -> Answers:
    """Scales each shock to maximise the likelihood, by the fixed point of its score."""
    j, y = observed(psi.shape[1])
    parts = np.array([j @ covariance(psi[:, :, [k]]) @ j.T for k in range(psi.shape[2])])
    variances = np.ones(len(parts))
    for _ in range(200):
        inverse = np.linalg.inv(np.tensordot(variances, parts, 1))
        pull = inverse @ y
        variances *= (parts @ pull @ pull) / np.sum(parts * inverse, axis=(1, 2))
    return answers(psi * np.sqrt(variances))


def autoregression(ar: Array, impulses: dict[int, Array]) -> Array:
    """Returns the weights of x(t) = ar x(t - 1) plus the given weights on lagged shocks."""
    psi = np.zeros((LAGS, *impulses[0].shape))
    for lag in range(LAGS):
        psi[lag] = impulses.get(lag, 0) + ar @ psi[lag - 1]
    return psi


def arma(phi: float, theta: float = 0) -> Array:
    return autoregression(np.array([[phi]]), {0: np.eye(1), 1: -theta * np.eye(1)})


def bloomfield() -> Array:
    """Returns the weights of exp((0.8 B + 0.3 B²) / 2)."""
    lag = np.exp(-2j * np.pi * np.arange(LAGS) / LAGS)
    return np.fft.ifft(np.exp((0.8 * lag + 0.3 * lag**2) / 2)).real.reshape(LAGS, 1, 1)


def transfer() -> Array:
    """Returns the weights of GDP = 0.9 / (1 - 0.4 B) employment + AR(1), with an AR(1) input."""
    psi = np.zeros((LAGS, 2, 2))
    psi[:, 0, 0] = arma(0.2).ravel()
    psi[:, 1, 1] = arma(0.8).ravel()
    psi[:, 0, 1] = 0.9 * np.convolve(arma(0.4).ravel(), psi[:, 1, 1])[:LAGS]
    return psi


def airline() -> Answers:
    """Returns the likelihood of the differences, and the forecast of the logs."""
    logs = np.log(pd.read_csv(DATA / "series-g.csv")["AIRPASSENGERS"].to_numpy())
    orders = {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 12)}
    changes = SARIMAX(logs, **orders, simple_differencing=True, concentrate_scale=True)
    fit = changes.filter([-0.4, -0.55])
    levels = SARIMAX(logs, **orders, use_exact_diffuse=True)
    ahead = levels.filter([-0.4, -0.55, fit.scale]).get_forecast(240)
    return {
        "logLikelihood": fit.llf,
        "mean 1980-12": ahead.predicted_mean[-1],
        "error 1980-12": ahead.se_mean[-1],
    }


CASES: dict[str, Callable[[], Answers]] = {
    "VAR": lambda: answers(autoregression(AR, {0: IMPACT})),
    "VARMA": lambda: answers(autoregression(AR, {0: IMPACT, 1: MA})),
    "SEASONAL_VARIMA": lambda: answers(autoregression(AR, {0: IMPACT, 12: -SEASONAL_MA @ IMPACT})),
    "SARIMA": lambda: at_best_scales(arma(0.8, 0.3)),
    "GEXP": lambda: at_best_scales(bloomfield()),
    "TRANSFER": lambda: at_best_scales(transfer()),
    "airline": airline,
}


def main() -> None:
    FILE.write_text(json.dumps({name: case() for name, case in CASES.items()}, indent=1) + "\n")


if __name__ == "__main__":
    main()
