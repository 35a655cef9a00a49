"""The benchmark's models in statsmodels, each with the smallest time-invariant state vector."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from statsmodels.tsa.statespace.mlemodel import MLEModel
from statsmodels.tsa.statespace.tools import (
    constrain_stationary_multivariate,
    unconstrain_stationary_multivariate,
)

DATA = Path(__file__).resolve().parents[3] / "data"

Array = NDArray[Any]


def log_change(file: str, name: str, scale: float, first: str, last: str) -> Array:
    """Returns scale times the change in logs by month, less its mean. Quarters end on a value."""
    levels = pd.read_csv(DATA / file, index_col="period")[name].dropna()
    change = scale * np.log(levels).diff()
    frequency = "Q" if "Q" in levels.index[0] else "M"
    change.index = pd.PeriodIndex(change.index, freq=frequency).asfreq("M", how="end")
    monthly = change.reindex(pd.period_range(first, last, freq="M"))
    return np.asarray(monthly - monthly.mean())


def stationary(free: Array, size: int) -> Array:
    """Maps free numbers to a stationary VAR(1) matrix, as statsmodels' own models do."""
    square = free.reshape(size, size)
    matrix, _ = constrain_stationary_multivariate(square, np.eye(size, dtype=free.dtype))
    return np.asarray(matrix).ravel()


def unrestricted(matrix: Array, size: int) -> Array:
    """Inverts stationary()."""
    free, _ = unconstrain_stationary_multivariate(matrix.reshape(size, size), np.eye(size))
    return np.asarray(free).ravel()


class Zadrozny(MLEModel):  # type: ignore[misc]
    """ARMA(1,1). The state is both series, B1 e(t), and two lags of GNP."""

    def __init__(self) -> None:
        """Loads the data and sets what does not depend on the parameters."""
        employment = log_change("us-monthly.csv", "PAYEMS", 1200, "1958-01", "1978-12")
        gnp = log_change("us-quarterly.csv", "GNPC96", 400, "1958-01", "1978-12")
        data = np.column_stack([employment, gnp])
        super().__init__(data, k_states=6, k_posdef=2, initialization="stationary")
        self["design"] = np.array([[1.0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 1, 1]])
        self["obs_cov"] = np.diag([1.44, 0.36])
        self["state_cov"] = np.eye(2)
        transition = np.zeros((6, 6))
        transition[[0, 1, 4, 5], [2, 3, 1, 4]] = 1
        self["transition"] = transition

    @property
    def start_params(self) -> Array:
        """Independent AR(1) series of about the right size."""
        return np.array([0.5, 0, 0, 0.5, 2.5, 0, 1.5, 0, 0, 0, 0])

    def transform_params(self, unconstrained: Array) -> Array:
        """Keeps A1 stationary. Without this the search leaves the model and fails."""
        return np.concatenate([stationary(unconstrained[:4], 2), unconstrained[4:]])

    def untransform_params(self, constrained: Array) -> Array:
        """Inverts transform_params."""
        return np.concatenate([unrestricted(constrained[:4], 2), constrained[4:]])

    def from_ours(self, estimates: Array) -> Array:
        """Returns the parameters that mixfreq's estimates stand for."""
        return estimates

    def update(self, params: Array, **options: Any) -> None:
        """Writes A1, B0 and B1 into the system."""
        params = super().update(params, **options)
        self["transition", :2, :2] = params[:4].reshape(2, 2)
        impact = [[params[4], 0], [params[5], params[6]]]
        self["selection", :4, :] = np.vstack([impact, params[7:].reshape(2, 2)])


class Factor(MLEModel):  # type: ignore[misc]
    """Two VAR(1) factors with AR(1) own terms, for GDP and four monthly indicators.

    GDP loads on the first factor alone, so the state is five months of that factor, the second
    factor, five months of GDP's own term, and the four other own terms: 15 in all.
    """

    OWN = [6, 11, 12, 13, 14]

    def __init__(self) -> None:
        """Loads the data and sets what does not depend on the parameters."""
        columns = [("us-quarterly.csv", "GDPC1")]
        columns += [("us-monthly.csv", name) for name in ("PAYEMS", "W875RX1", "INDPRO")]
        columns += [("us-fred-md.csv", "CMRMTSPLx")]
        data = [log_change(file, name, 100, "1959-02", "2002-12") for file, name in columns]
        data[0] = log_change(*columns[0], 100, "1959-04", "2002-12")
        data[0] = np.concatenate([[np.nan, np.nan], data[0]])
        super().__init__(np.column_stack(data), k_states=15, k_posdef=7)
        design = np.zeros((5, 15))
        design[0, :5] = design[0, 6:11] = np.array([1, 2, 3, 2, 1]) / 3
        design[1, 5] = 1
        design[1:, 11:] = np.eye(4)
        self["design"] = design
        transition = np.zeros((15, 15))
        transition[[1, 2, 3, 4, 7, 8, 9, 10], [0, 1, 2, 3, 6, 7, 8, 9]] = 1
        self["transition"] = transition
        self["selection"] = np.eye(15)[:, [0, 5, *self.OWN]]

    @property
    def start_params(self) -> Array:
        """Loadings, A1, the Cholesky factor of Sigma, own AR coefficients, own deviations."""
        factors = [0.5, 0, 0, 0.5, 0.3, 0.05, 0.1]
        return np.array([*[0.5] * 6, *factors, *[0] * 5, 0.4, 0.1, 0.4, 0.5, 0.7])

    def transform_params(self, unconstrained: Array) -> Array:
        """Keeps the factors and the own terms stationary."""
        params = unconstrained.copy()
        params[6:10] = stationary(unconstrained[6:10], 2)
        params[13:18] /= np.sqrt(1 + params[13:18] ** 2)
        return params

    def untransform_params(self, constrained: Array) -> Array:
        """Inverts transform_params."""
        params = constrained.copy()
        params[6:10] = unrestricted(constrained[6:10], 2)
        params[13:18] /= np.sqrt(1 - params[13:18] ** 2)
        return params

    def from_ours(self, estimates: Array) -> Array:
        """Returns the parameters that mixfreq's estimates stand for."""
        factor = np.linalg.cholesky(estimates[[6, 7, 7, 8]].reshape(2, 2))[np.tril_indices(2)]
        variances, own = estimates[13::2], estimates[14::2]
        return np.concatenate([estimates[:6], estimates[9:13], factor, own, np.sqrt(variances)])

    def update(self, params: Array, **options: Any) -> None:
        """Writes the parameters into the system, and starts the state at zero."""
        params = super().update(params, **options)
        self["design", 2:, 0], self["design", 2:, 5] = params[:6].reshape(3, 2).T
        self["transition", [0, 0, 5, 5], [0, 5, 0, 5]] = params[6:10]
        self["transition", self.OWN, self.OWN] = params[13:18]
        factor = np.diag(np.concatenate([params[[10, 12]], params[18:]]))
        factor[1, 0] = params[11]
        self["state_cov"] = factor @ factor.T
        impact = self["selection"] @ factor
        self.ssm.initialize_known(np.zeros(15, dtype=params.dtype), impact @ impact.T)


MODELS: dict[str, type[MLEModel]] = {"ZADROZNY": Zadrozny, "FACTOR": Factor}
