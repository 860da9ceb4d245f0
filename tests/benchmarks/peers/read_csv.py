"""Reads a CSV file with pandas' C parser, and prints the time it took and the second column's mean."""
import json
import sys
import time

import pandas

started = time.perf_counter()
table = pandas.read_csv(sys.argv[1], dtype="float64")
seconds = time.perf_counter() - started
print(json.dumps({"seconds": seconds, "mean": table.iloc[:, 1].mean()}))
