"""Reads a CSV file with pandas' C parser, and prints the time it took and the second column's mean."""
import json
import sys
import time

import pandas

started, cpu_started = time.perf_counter(), time.process_time()
table = pandas.read_csv(sys.argv[1], dtype="float64")
seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_started
print(json.dumps({"seconds": seconds, "cpu_seconds": cpu_seconds, "mean": table.iloc[:, 1].mean()}))
