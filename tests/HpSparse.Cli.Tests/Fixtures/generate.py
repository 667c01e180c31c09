"""Writes the binary fixtures with NumPy, SciPy and Pillow, so that the readers meet files they did not write.

The tests need only the files. Run this in its own folder to make them again.
"""
import numpy as np
import scipy.io
import scipy.io.wavfile
import scipy.sparse
from PIL import Image

A = np.array([[1, 0, 3], [40, 5, 0]])

for name, dtype in {"f2": "<f2", "f4-big": ">f4", "f8": "<f8", "f16": np.longdouble, "i1": "i1", "i2-big": ">i2", "i4": "<i4", "i8": "<i8"}.items():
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
scipy.io.wavfile.write("stereo.wav", 8000, np.zeros((4, 2), "i2"))
