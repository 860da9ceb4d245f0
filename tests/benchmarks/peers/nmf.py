"""Fits ranks 1-8 from 20 starts with scikit-learn's coordinate descent, and prints the time and the best VAF at each rank."""

import json
import sys
import time
import warnings

import numpy as np
from sklearn.decomposition import NMF
from sklearn.exceptions import ConvergenceWarning
from threadpoolctl import threadpool_limits

warnings.simplefilter("ignore", ConvergenceWarning)
envelopes = np.loadtxt(sys.argv[1], delimiter=",")


def vaf(rank: int, seed: int) -> float:
    model = NMF(rank, init="random", solver="cd", tol=1e-6, max_iter=2000, random_state=seed).fit(envelopes)
    return float(1 - model.reconstruction_err_**2 / np.sum(envelopes**2))


with threadpool_limits(1):
    vaf(2, 0)
    start = time.perf_counter()
    best = [max(vaf(rank, seed) for seed in range(20)) for rank in range(1, 9)]
    print(json.dumps({"seconds": time.perf_counter() - start, "vaf": best}))
