"""Writes what SciPy makes of the tables from expected.R to expected-scipy.json. Run: python3 expected.py"""

import json

import numpy as np
import pandas as pd
from scipy import stats

cases = {}


def case(name, table, comparison, **expected):
    numbers = {f"/{field}": float(number) for field, number in expected.items()}
    cases[name] = {"table": table, "value": "y", "comparison": comparison, "tolerance": 1e-6, "expected": numbers}


curves = pd.read_csv("curves.csv").pivot(index=["arm", "subject"], columns="percent", values="y")
affected, unaffected = curves.loc["affected"].to_numpy(), curves.loc["unaffected"].to_numpy()
rows = np.vstack([affected, unaffected])
for name, kind, t_test in [("paired-curves", "samples", stats.ttest_rel), ("unpaired-curves", "independent", stats.ttest_ind)]:
    result = stats.permutation_test(
        (np.arange(7), np.arange(7, 14)),
        lambda one, other, t_test=t_test: np.abs(t_test(rows[one.astype(int)], rows[other.astype(int)]).statistic).max(),
        permutation_type=kind,
        alternative="greater",
        n_resamples=np.inf,
    )
    sizes = np.abs(t_test(affected, unaffected).statistic)
    different = np.mean([np.mean(result.null_distribution >= size - 1e-9) < 0.05 for size in sizes])
    comparison = f"{{test: {name}, unit_of_analysis: subject}}"
    case(name, "curves.csv", comparison, statistic=result.statistic, p=result.pvalue, percent_different=100 * different)

few = pd.read_csv("few.csv")
ranks = stats.rankdata(few.grade) - 5
result = stats.permutation_test(
    (stats.rankdata(few.y),),
    lambda order, axis: np.abs((order * ranks).sum(axis)),
    permutation_type="pairings",
    vectorized=True,
    alternative="greater",
    n_resamples=np.inf,
)
rho = stats.spearmanr(few.y, few.grade)
case("Spearman, exact with ties", "few.csv", "{test: spearman, against: grade}", p=result.pvalue, effect=rho[0], p_asymptotic=rho[1])

trials = pd.read_csv("trials.csv").dropna()
result = stats.mannwhitneyu(*(trials.y[trials.group == group] for group in ["mild", "severe"]), use_continuity=False)
comparison = "{test: mann-whitney, factor: group, levels: [mild, severe]}"
case("rank-sum, large", "trials.csv", comparison, statistic=result.statistic, p=result.pvalue)

pairs = trials.pivot(index=["subject", "block", "trial"], columns="arm", values="y").dropna()
result = stats.wilcoxon(pairs.affected, pairs.unaffected, method="approx")
comparison = "{test: wilcoxon, unit_of_analysis: [subject, block, trial]}"
case("signed-rank, large", "trials.csv", comparison, statistic=result.statistic, p_asymptotic=result.pvalue)

with open("expected-scipy.json", "w", encoding="utf-8") as file:
    file.write("{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(one)}" for name, one in cases.items()) + "\n}\n")
