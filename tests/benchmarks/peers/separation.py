"""Times scikit-learn's FastICA and SciPy's zero-phase filter on MATLAB files of EMG arrays sampled at 1 kHz."""

import json
import statistics
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
from scipy.io import loadmat
from scipy.signal import butter, sosfiltfilt
from sklearn.decomposition import FastICA
from sklearn.exceptions import ConvergenceWarning

GAUSSIAN_LOG_COSH = 0.3745672075

warnings.simplefilter("ignore", ConvergenceWarning)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def channels(path: str) -> np.ndarray:
    matrices = loadmat(path)
    return np.ascontiguousarray((matrices["emg"] if "emg" in matrices else matrices["raw"][:, :64]).T, dtype=np.float64)


def conditioned(path: str) -> np.ndarray:
    raw = channels(path)
    return sosfiltfilt(butter(4, 5, "highpass", fs=1000, output="sos"), raw - raw.mean(axis=1, keepdims=True)).T


def default_model() -> FastICA:
    return FastICA(whiten="unit-variance", random_state=0)


def fits(*paths: str) -> dict[str, float]:
    """The mean time of a default fit, without reading or filtering."""
    return {"seconds": statistics.mean(seconds(lambda: default_model().fit(data)) for data in map(conditioned, paths))}


def kernels(path: str, sources_path: str) -> dict[str, float]:
    """An iteration is the difference between fits of 60 and of 10, which leaves out the whitening."""
    data, raw, model = conditioned(path), channels(path), default_model()
    fit = seconds(lambda: model.fit(data), 3)
    model.transform(data).T.astype("<f8").tofile(sources_path)
    few, many = (seconds(lambda: default_model().set_params(max_iter=count, tol=0).fit(data), 3) for count in (10, 60))
    band = butter(4, [20, 450], "bandpass", fs=1000, output="sos")
    return {"fit": fit, "iterations": model.n_iter_, "iteration": (many - few) / 50, "filter": seconds(lambda: sosfiltfilt(band, raw), 9)}


def contrasts(*paths: str) -> dict[str, float]:
    """For each file, the summed squared distance of the sources' mean log cosh from that of a Gaussian."""
    sources = (default_model().fit_transform(conditioned(path)) for path in paths)
    means = (np.mean(np.logaddexp(y / y.std(axis=0), -y / y.std(axis=0)), axis=0) - np.log(2) for y in sources)
    return {path: float(np.sum((mean - GAUSSIAN_LOG_COSH) ** 2)) for path, mean in zip(paths, means)}


print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
