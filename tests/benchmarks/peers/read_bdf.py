"""Opens a BDF file with MNE-Python, and prints its rate and its channels in microvolts."""
import json
import sys

import mne

raw = mne.io.read_raw_bdf(sys.argv[1], preload=True, verbose="error")
print(json.dumps({"rate_hz": raw.info["sfreq"], "channels": dict(zip(raw.ch_names, (1e6 * raw.get_data()).tolist()))}))
