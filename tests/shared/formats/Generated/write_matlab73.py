"""Writes the .mat files in this folder with h5py, laid out as MATLAB 7.3 does. The tests put a path in place of the @ signs."""
import h5py
import numpy as np

ELSEWHERE = "@" * 200


def write(name, fill):
    with h5py.File(name, "w", userblock_size=512) as file:
        fill(file)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def typed(item, kind):
    item.attrs["MATLAB_class"] = np.bytes_(kind)
    return item


def nested(file):
    struct = typed(file.create_group("s"), "struct")
    typed(struct.create_dataset("emg", data=np.arange(1000.0).reshape(2, 500), chunks=(2, 130), compression="gzip"), "double")
    typed(struct.create_dataset("Fs", data=[[2000.0]]), "double")
    typed(struct.create_dataset("none", data=np.zeros(2, "u8")), "double").attrs["MATLAB_empty"] = 1
    parts = [typed(file.create_dataset(f"#refs#/{size}", data=np.ones((1, size), "f4")), "single") for size in (7, 9)]
    references = np.array([[part.ref] for part in parts], dtype=h5py.ref_dtype)
    typed(file.create_dataset("cells", data=references), "cell")
    typed(file.create_group("many"), "struct").create_dataset("x", data=references)


write("nested.mat", nested)
write("external-values.mat", lambda file: typed(file.create_dataset("x", (1, 8), "f8", external=[(ELSEWHERE, 0, 64)]), "double"))
write("external-link.mat", lambda file: file.update(x=h5py.ExternalLink(ELSEWHERE, "/s")))
