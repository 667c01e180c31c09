"""Writes the binary fixtures with NumPy, SciPy, Pillow, h5py, pandas and tifffile, so that the readers meet files they did not write.

The tests need only the files. Run this in its own folder to make them again.
"""
import gzip

import h5py
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.io.wavfile
import scipy.sparse
import tifffile
from PIL import Image

A = np.array([[1, 0, 3], [40, 5, 0]])

SIGNED = {"f2": "<f2", "f4-big": ">f4", "f8": "<f8", "f16": np.longdouble, "i1": "i1", "i2-big": ">i2", "i4": "<i4", "i8": "<i8"}
for name, dtype in SIGNED.items():
    np.save(f"signed-{name}.npy", (-A).astype(dtype))
for name in ("u1", "u2", "u4", "u8"):
    np.save(f"plain-{name}.npy", A.astype(name))
np.save("plain-fortran.npy", np.asfortranarray(A, float))
np.save("plain-three-axes.npy", A[None])
for version in (2, 3):
    with open(f"plain-version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, A, version=(version, 0))
np.save("logical.npy", A > 0)
np.save("complex.npy", A - 2j * A[::-1])
np.save("complex-c8-big-fortran.npy", np.asfortranarray(A - 2j * A[::-1], ">c8"))
np.save("object.npy", A.astype(object))
np.save("structured.npy", np.zeros(2, "f8,i4"))
np.save("cube.npy", np.zeros((2, 2, 2)))
np.save("nan.npy", np.where(A == 5, np.nan, A))

scipy.io.savemat("signed-v6.mat", {"A": -A.astype(float)})
scipy.io.savemat("signed-v7.mat", {"A": -A.astype("i2"), "about": "text"}, do_compression=True)
scipy.io.savemat("signed-sparse-v6.mat", {"A": scipy.sparse.csc_matrix(-A.astype(float))})
scipy.io.savemat("plain-sparse-v7.mat", {"A": scipy.sparse.csc_matrix(A.astype(float))}, do_compression=True)
scipy.io.savemat("logical-sparse.mat", {"A": scipy.sparse.csc_matrix(A > 0)})
scipy.io.savemat("several.mat", {"Phi": A, "measurements": [[7.0], [8.0]], "settings": {"gain": 2}}, do_compression=True)
scipy.io.savemat("complex.mat", {"A": A - 2j * A[::-1]})
scipy.io.savemat("complex-sparse.mat", {"A": scipy.sparse.csc_matrix(A - 2j * A[::-1])}, do_compression=True)

grey = Image.fromarray(A.astype("u1"))
grey.save("plain-grey.png")
grey.convert("RGBA").save("plain-rgba.png")
grey.convert("P").save("plain-palette.png")
Image.fromarray((1000 * A).astype("u2")).save("deep.png")
Image.fromarray(np.dstack([A, A, 0 * A]).astype("u1")).save("colour.png")

sound = np.array([0, 0.5, -1, 0.25])
for dtype, samples in (("u1", 128 + 128 * sound), ("i2", 2**15 * sound), ("i4", 2**31 * sound), ("f4", sound), ("f8", sound)):
    scipy.io.wavfile.write(f"sound-{dtype}.wav", 8000, samples.astype(dtype))
scipy.io.wavfile.write("stereo.wav", 8000, (2**15 * np.c_[sound, sound[::-1]]).astype("i2"))

Z = A - 2j * A[::-1]
scipy.io.savemat("signed-v4.mat", {"A": -A.astype("i2"), "about": "text"}, format="4")
scipy.io.savemat("signed-sparse-v4.mat", {"A": scipy.sparse.csc_matrix(-A.astype(float))}, format="4")
scipy.io.savemat("complex-v4.mat", {"A": Z}, format="4")
fields = {"note": "run 4", "none": np.zeros((0, 0)), "inner": {"y": [[7.0], [8.0]]}, "A": A, "z": 1}
scipy.io.savemat("struct.mat", {"s": fields}, do_compression=True)
scipy.io.savemat("plain-field.mat", {"s": {"note": "run 4", "A": A}})


def matlab(group, name, value, kind, **storage):
    group.create_dataset(name, data=value.T, **storage).attrs["MATLAB_class"] = np.bytes_(kind)


with h5py.File("several.v73", "w", userblock_size=512) as file:
    matlab(file, "A", A.astype(float), "double", compression="gzip")
    matlab(file, "Z", np.rec.fromarrays([Z.real, Z.imag], names="real,imag"), "double")
    matlab(file, "about", np.array([[104, 105]], "u2"), "char")
    matlab(file, "none", np.zeros(2, "u8"), "double")
    file["none"].attrs["MATLAB_empty"] = np.uint8(1)
    matlab(file.create_group("s"), "y", np.array([[7], [8]], "i2"), "int16")
    columns, group = scipy.sparse.csc_matrix(A.astype(float)), file.create_group("S")
    group.attrs["MATLAB_sparse"] = np.uint64(2)
    group.update(data=columns.data, ir=columns.indices.astype("u8"), jc=columns.indptr.astype("u8"))
    file.create_dataset("hollow", (30000, 30000), "f8", chunks=True)
with open("several.v73", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
for name, dtype in {"signed-f4.h5": "<f4", "signed-i2-big.h5": ">i2", "signed-f8-big.h5": ">f8"}.items():
    with h5py.File(name, "w") as file:
        file["run/A"] = (-A).astype(dtype)

np.savez("several.npz", Phi=A, measurements=[7.0, 8.0], about="text")
np.savez_compressed("signed-packed.npz", -A)
for kind in ("csr", "csc", "coo"):
    scipy.sparse.save_npz(f"signed-{kind}.npz", scipy.sparse.csr_matrix(-A).asformat(kind))
scipy.sparse.save_npz("diagonals.npz", scipy.sparse.dia_matrix(A))
with gzip.GzipFile("plain-table.gz", "wb", mtime=0) as file:
    np.savetxt(file, A, delimiter=",")

pd.DataFrame(A).to_excel("plain-frame.xlsx")
with pd.ExcelWriter("several.xlsx") as book:
    pd.DataFrame(A, columns=list("abc")).to_excel(book, sheet_name="Phi", index=False, startrow=2, startcol=1)
    pd.DataFrame({"when": pd.date_range("2026-01-05", periods=2), "y": [7.125, 8.125]}).to_excel(book, sheet_name="Run 4", index=False)

COLOUR = np.dstack([A, A, 0 * A])
grey.save("plain-lzw.tif", compression="tiff_lzw")
grey.convert("P").save("plain-palette.tif")
tifffile.imwrite("deep.tif", (1000 * A).astype("u2"), byteorder=">", rowsperstrip=1)
tifffile.imwrite("signed-tiled.tif", (-A).astype("f4"), tile=(16, 16), compression="zlib")
tifffile.imwrite("colour.tif", np.moveaxis(COLOUR, 2, 0).astype("u2"), photometric="rgb", planarconfig="separate")
tifffile.imwrite("pages.tif", np.zeros((2, 5, 6), "u1"))
Image.new("RGB", (24, 16), (200, 100, 50)).save("flat.jpg", quality=95)
Image.fromarray(np.dstack([A, A, 0 * A, np.where(A == 5, 0, 255)]).astype("u1")).save("holed.png")

scipy.io.savemat("plain-beside-struct.mat", {"A": A, "settings": {"gain": 2}})
nested = {"A": A}
for _ in range(20):
    nested = {"s": nested}
scipy.io.savemat("nested.mat", nested)
with pd.ExcelWriter("far.xlsx") as book:
    pd.DataFrame(A).to_excel(book, startrow=1_000_000, startcol=16_000)

grey.convert("P").save("turned-palette.tif", tiffinfo={274: 3})
tifffile.imwrite("mask.tif", A > 0)
tifffile.imwrite("plain-white-is-zero.tif", A.astype("u1"), photometric="miniswhite")
tifffile.imwrite("colour-float.tif", np.dstack([COLOUR, np.ones_like(A)]).astype("f4"), photometric="rgb")
tifffile.imwrite("holed-float.tif", np.dstack([COLOUR, A != 5]).astype("f4"), photometric="rgb")
for name, order in {"last": 1, "first": -1}.items():
    with tifffile.TiffWriter(f"plain-preview-{name}.tif") as file:
        for page, kind in [(A, 0), (A[:1, :2], 1)][::order]:
            file.write(page.astype("u1"), subfiletype=kind)
with tifffile.TiffWriter("raw.tif") as file:
    file.write(A[:1, :2].astype("u1"), subfiletype=1, subifds=1)
    file.write(A.astype("u1"))
FRAMES = np.ones((2, 5, 6), "u1")
tifffile.imwrite("plain-imagej.tif", A.astype("u1"), imagej=True)
tifffile.imwrite("stack-imagej.tif", FRAMES, imagej=True, truncate=True)
tifffile.imwrite("stack-truncated.tif", FRAMES, truncate=True)
tifffile.imwrite("stack-volume.tif", FRAMES, volumetric=True)
tifffile.imwrite("stack-metamorph.tif", FRAMES[0], extratags=[(33629, 5, 2, (1, 1, 1, 1))])
grey.save("frames.png", save_all=True, append_images=[grey.rotate(180)])
exif = Image.Exif()
exif[274] = 6
grey.save("turned.png", exif=exif)
grey.save("turned.jpg", exif=exif, quality=100)

book = openpyxl.Workbook()
for row in range(1, 9):
    for column in range(1, 7):
        book.active.cell(row, column).number_format = "0.00"
for (row, column), value in np.ndenumerate(A):
    book.active.cell(row + 3, column + 2).value = value
book.save("formatted.xlsx")
pd.DataFrame({"y": [np.nan, 1.5, np.nan, 2, np.nan]}).to_excel("lost.xlsx", index=False)
pd.DataFrame(A, columns=pd.MultiIndex.from_tuples([("left", "a"), ("left", "b"), ("right", "a")])).to_excel("levels.xlsx")
book = openpyxl.Workbook()
book.active.append([7])
sheet = book.create_sheet("Sums")
for row in (1, 2):
    sheet.append([*A[row - 1].tolist(), f"=SUM(A{row}:C{row})"])
book.save("formulas.xlsx")
book = openpyxl.Workbook()
book.active.append(["Measured on day 4"])
sheet = book.create_sheet("Data")
for row in A.tolist():
    sheet.append(row)
book.save("plain-behind-cover.xlsx")
book["Sheet"].append(["=Data!A1"])
book.save("derived.xlsx")
